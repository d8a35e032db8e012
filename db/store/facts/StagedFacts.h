#pragma once

#include "db/store/facts/Fact.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

/// A row of a table, once its sound is known.
struct StagedFact {
    std::optional<SoundId> sound; ///< none for the library itself, or for audio that no file has
    std::uint64_t audioHash = unknownAudioHash;
    Fact fact;
    bool isRemoval = false;
};

/// Holds the checked rows of an import in a private database, so that memory does not grow.
///
/// A table that was exported from many identical files may name all of them in each of its rows. So
/// a fact is staged once for such a set of copies, however many rows state it.
class StagedFacts {
public:
    enum class CopiesId : std::int64_t {};

    StagedFacts();

    void add(const StagedFact& row);

    /// Stages a fact for a set of copies. Last write wins, so a repeated fact moves to the end.
    void addForAll(CopiesId copies, const StagedFact& row);

    /// The sounds of a library with that audio and that file name, or else with just that audio.
    /// Missing ones count only if there are no others.
    std::optional<CopiesId> copiesOf(Database& library, std::uint64_t audioHash,
                                     const std::string& name);
    SoundId firstOf(CopiesId copies);

    void addUnknown(const std::string& path);
    std::size_t unknownCount();
    std::vector<std::string> unknownPaths(std::size_t limit);

    /// One for each sound of each fact.
    std::size_t size() const { return size_; }

    /// Reads them back, in order.
    std::optional<StagedFact> next();

private:
    std::optional<CopiesId> knownCopies(std::uint64_t audioHash, std::string_view name);

    Database staged_{""};
    std::optional<Rows> reading_;
    std::int64_t turn_ = 0;
    std::size_t size_ = 0;
};

} // namespace sonomorph::db
