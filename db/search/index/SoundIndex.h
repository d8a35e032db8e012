#pragma once

#include "core/analysis/Analysis.h"
#include "db/search/index/EmbeddingIndex.h"
#include "db/search/index/FieldColumn.h"
#include "db/search/index/LazyPartColumn.h"
#include "db/search/index/PathOrder.h"
#include "db/search/index/WordIndex.h"
#include "db/search/query/ClassBits.h"

namespace sonomorph::db {

/// A sound's place in the index's columns.
using Slot = std::uint32_t;

struct SoundColumns {
    std::vector<SoundId> ids;
    std::vector<std::uint8_t> isLive;
    /// Offsets into the part columns, with an end sentinel. A sound's first part is the whole.
    std::vector<std::uint32_t> firstPart{0};
    std::vector<std::uint32_t> sampleRateHz;
    std::vector<std::uint16_t> channels;
    std::vector<std::uint32_t> nameRank;
};

struct PartColumns {
    static constexpr std::uint8_t noNote = 255;
    static constexpr float best = 65535;

    std::vector<ClassBits> classes;       ///< all that a part answers to
    std::vector<ClassBits> secondClasses; ///< those of them that are not its verdicts
    morphology::PerProfile<std::vector<std::uint16_t>>
        scores;                   ///< `scoreOf` each verdict, up to `best`
    std::vector<float> durationS; ///< the file's for a whole, and an event's own
    std::vector<std::uint8_t> durationBin;
    std::vector<std::uint8_t> noteMidi;
    std::vector<std::uint8_t> signatureVersions;
    std::vector<std::uint32_t>
        takes; ///< indices of the parts that are one take among several events
    std::vector<std::uint32_t> silent; ///< indices of the parts without classes

    ClassBits verdictsOf(std::size_t part) const { return classes[part] & ~secondClasses[part]; }
};

/// The column store that searches scan: the searchable sounds and their parts. It is append-only. A
/// changed sound gets a new slot and its old one is marked dead; when too many are dead, the index
/// is rebuilt.
class SoundIndex {
public:
    /// True if the library has been written to since the last call.
    bool refresh(Database& database, const std::stop_token& stop = {});

    /// Saves the columns to a cache file beside the library, if building them from rows would be
    /// slow. Later indexes load that file. Writers must call this, since searches never write. Call
    /// it outside any transaction.
    static void updateFile(Database& database, const std::stop_token& stop = {},
                           std::size_t leastSounds = 20'000);

    const SoundColumns& sounds() const { return sounds_; }
    const PartColumns& parts() const { return parts_; }
    std::size_t slotCount() const { return sounds_.ids.size(); }
    std::size_t liveCount() const { return slotsByName_.size(); }

    std::optional<Slot> slotOf(SoundId sound) const {
        const std::size_t id = static_cast<std::size_t>(sound);
        return id < slotsById_.size() && slotsById_[id] != noSlot ? std::optional(slotsById_[id])
                                                                  : std::nullopt;
    }

    /// A part's place in the columns.
    std::optional<std::size_t> partOf(SoundId sound, PartNumber number) const;

    /// These have a value for each part, and are loaded lazily.
    std::span<const similarity::Signature> signatures(Database& database);
    std::span<const similarity::Outline> outlines(Database& database, morphology::Track track);
    /// See `Chances`.
    std::span<const std::uint8_t> surprisals(Database& database, morphology::Profile profile,
                                             std::size_t classIndex);

    /// Call these in the transaction of the last `refresh`.
    const PathOrder& pathOrder(Database& database);
    WordIndex& words(Database& database);

    /// One descriptor's value for each slot. Loaded lazily; a few descriptors are cached.
    const std::vector<float>& descriptor(Database& database, const std::string& key);

    /// The same for a metadata field. Valid until the next `refresh`.
    FieldColumn& field(Database& database, const std::string& name);

    /// A sound's vector in the summary space, computed lazily.
    const similarity::Signature& summary(Database& database, Slot slot);

    /// Loaded lazily. Call it in the transaction of the last `refresh`.
    const EmbeddingIndex& embeddings(Database& database);

    std::int64_t revision() const { return revision_; }
    std::int64_t generation() const { return generation_; }

private:
    static constexpr Slot noSlot = std::numeric_limits<Slot>::max();

    /// Passes `visit` each column that is saved and loaded eagerly.
    template <class Visit>
    void visitColumns(Visit visit);
    void save(Database& database);
    bool load(Database& database);

    /// A lazy column's values. `valueOf` derives one from a part, in case the file is damaged.
    template <class Value>
    std::span<const Value> valuesOf(Database& database, LazyPartColumn<Value>& column,
                                    const auto& valueOf);

    void retireChanged(Database& database);
    void appendChanged(Database& database);
    void appendSound(const IndexedSound& row);
    void appendPart(const analysis::Part& part, double durationS);
    void rankNames(Slot firstNew);

    SoundColumns sounds_;
    PartColumns parts_;
    LazyPartColumn<similarity::Signature> signatures_;
    std::array<LazyPartColumn<similarity::Outline>, morphology::trackCount> outlines_;
    morphology::PerProfile<std::array<LazyPartColumn<std::uint8_t>, morphology::maxClassCount>>
        surprisals_;
    PathOrder pathOrder_;
    std::vector<Slot> slotsById_;
    std::vector<Slot> slotsByName_; ///< the live ones
    std::vector<char> nameKeys_;
    std::vector<std::size_t> nameStarts_{0};
    std::vector<std::uint32_t> summaryPlaces_; ///< by slot; `noSlot` until it is made
    std::vector<similarity::Signature> summaries_;
    std::map<std::string, std::vector<float>> descriptors_;
    std::map<std::string, FieldColumn> fields_;
    std::optional<ColumnReader>
        savedPathOrder_; ///< readers positioned at the columns that are not loaded yet
    std::map<std::string, std::optional<ColumnReader>> savedFields_;
    std::optional<ColumnReader> savedWords_;
    WordIndex words_;
    EmbeddingIndex embeddings_;
    std::int64_t embeddingsRevision_ = -1;
    std::optional<std::int64_t> fileMark_; ///< while the file's embeddings have not been read
    std::int64_t revision_ = -1;
    std::int64_t generation_ = -1;
};

} // namespace sonomorph::db
