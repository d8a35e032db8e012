#pragma once

#include "core/base/text/Vocabulary.h"
#include "db/search/index/ColumnFile.h"
#include "db/store/sounds/TextTable.h"

#include <unordered_map>

namespace sonomorph::db {

/// An inverted index of the sounds' words. It has two parts: the postings that were saved in the
/// index's file, which are read on demand, and those of later texts, which are in memory. Postings
/// are only added; those of a text that has been replaced are skipped.
class WordIndex {
public:
    /// Where a word stands: the sound, the column and the position, from the high bits to the low.
    /// The word after it has the next number.
    using Place = std::uint64_t;
    static constexpr unsigned soundShift = 32;
    static constexpr unsigned columnShift = 28;
    static constexpr std::size_t columnCount = std::tuple_size_v<TextColumns>;
    static SoundId soundAt(Place place) { return static_cast<SoundId>(place >> soundShift); }
    static std::size_t columnAt(Place place) {
        return static_cast<std::uint32_t>(place) >> columnShift;
    }

    /// Takes in the texts that are new at the library's present revision.
    void extend(Database& database, std::int64_t revision);

    /// It may still have words that no sound has any more. It changes only in `extend`.
    const text::Vocabulary& vocabulary() const { return vocabulary_; }

    /// Passes each place of a word to `take`, with those of one sound together and in order.
    template <class Take>
    void visit(Database& database, text::WordId word, Take take) {
        for (const std::span<const Posting> postings : postingsOf(database, word)) {
            for (const Posting posting : postings) {
                if (const Place sound = soundOfText_[posting >> soundShift]; sound != 0) {
                    take(sound << soundShift | static_cast<std::uint32_t>(posting));
                }
            }
        }
    }

    /// How many words a sound has in its name.
    std::size_t nameLength(SoundId sound) const;

    /// Brings all postings into memory, as `save` needs.
    void readAll(Database& database);
    void save(ColumnWriter& writer) &&;

    /// For a new index. If the file is damaged, it stays empty.
    void load(ColumnReader& reader);

private:
    /// A place with the number of a text where the sound would be.
    using Posting = std::uint64_t;
    using Postings = std::array<std::span<const Posting>, 2>;

    struct WordHash : std::hash<std::string_view> {
        using is_transparent = void; // NOLINT(readability-identifier-naming)
    };
    static constexpr std::uint32_t unsaved = UINT32_MAX;

    void addText(SoundId sound, const TextColumns& columns);
    void readTexts(Database& database, std::int64_t afterRevision);
    void replaceDamagedFile(Database& database);
    void mergeVocabulary();
    Postings postingsOf(Database& database, text::WordId word);
    std::optional<Postings> readPostings(text::WordId word);

    std::int64_t revision_ = -1;
    std::vector<std::uint32_t> soundOfText_{0}; ///< 0 for a text that has been replaced
    std::vector<std::uint32_t> textOfSound_;    ///< by id; 0 for none
    std::vector<std::uint16_t> nameLengths_;    ///< by id

    std::vector<char> savedLetters_;
    std::vector<std::uint64_t> savedWordEnds_;
    std::vector<std::uint64_t> savedPostingStarts_; ///< by saved word, and one more
    std::optional<LazyColumn> savedPostings_;

    std::unordered_map<std::string, std::vector<Posting>, WordHash, std::equal_to<>> recent_;
    std::vector<std::string_view> recentWords_; ///< sorted up to `mergedWords_`
    std::size_t mergedWords_ = 0;

    text::Vocabulary vocabulary_;
    std::vector<std::uint32_t> savedNumbers_; ///< by word: its place among the saved, or `unsaved`
};

} // namespace sonomorph::db
