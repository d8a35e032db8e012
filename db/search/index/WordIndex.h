#pragma once

#include "core/base/text/Vocabulary.h"
#include "db/search/index/ColumnFile.h"
#include "db/store/sounds/TextTable.h"

#include <unordered_map>

namespace sonomorph::db {

/// An inverted index of the sounds' words, in two segments: posting lists saved in the index file,
/// which are loaded on demand, and those of newer texts, which are in memory. Postings are
/// append-only; those of a replaced text are skipped on reading.
class WordIndex {
public:
    /// One occurrence of a word, packed from the high bits to the low as sound, column and
    /// position. The next word in the text has this value plus one.
    using Place = std::uint64_t;
    static constexpr unsigned soundShift = 32;
    static constexpr unsigned columnShift = 28;
    static constexpr std::size_t columnCount = std::tuple_size_v<TextColumns>;
    static SoundId soundAt(Place place) { return static_cast<SoundId>(place >> soundShift); }
    static std::size_t columnAt(Place place) {
        return static_cast<std::uint32_t>(place) >> columnShift;
    }

    /// Indexes the texts written since the last call, up to `revision`.
    void extend(Database& database, std::int64_t revision);

    /// It may still have words that no sound has any more. It changes only in `extend`.
    const text::Vocabulary& vocabulary() const { return vocabulary_; }

    /// Passes each occurrence of a word to `take`; those of one sound come together and in order.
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

    /// Call it on a new index, which stays empty if the file is damaged.
    void load(ColumnReader& reader);

private:
    /// A `Place` with a text's number instead of the sound's id.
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
