#pragma once

#include "core/base/text/Vocabulary.h"
#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

#include <functional>

namespace sonomorph::db {

/// Reads the index that FTS5 keeps for `sound_text` from its pages, whose format is part of
/// SQLite's file format. SQL gives the words only by walking all their sounds, and takes ten times
/// as long for each sound. It serves for one revision, and is used in a transaction that sees it.
class WordIndex {
public:
    /// Where a word stands: the sound, the column and the position, from the high bits to the low.
    /// The word after it has the next number.
    using Place = std::uint64_t;
    static constexpr unsigned soundShift = 32;
    static constexpr unsigned columnShift = 28;
    static constexpr std::size_t columnCount = 5;
    static SoundId soundAt(Place place) { return static_cast<SoundId>(place >> soundShift); }
    static std::size_t columnAt(Place place) {
        return static_cast<std::uint32_t>(place) >> columnShift;
    }

    enum class Places : std::uint8_t { FirstInEachSound, All };

    explicit WordIndex(Database& database);
    WordIndex(const WordIndex&) = delete;
    WordIndex& operator=(const WordIndex&) = delete;

    /// It may still have words that no sound has any more.
    const text::Vocabulary& vocabulary() const { return vocabulary_; }

    /// In no particular order.
    void visit(text::WordId word, Places places, const std::function<void(Place)>& visitor);

    /// How many words a sound has in its first column, the name.
    std::size_t nameLength(SoundId sound) const;

private:
    struct Page {
        std::uint32_t number = 0;
        std::string bytes;
        std::size_t bodyEnd = 0;
        std::vector<std::uint32_t> wordStarts;
    };
    /// A sorted run of words, each followed by the list of its sounds.
    struct Segment {
        std::int64_t id = 0;
        std::uint32_t firstPage = 0;
        std::uint32_t lastPage = 0;
        Page page; ///< the one that was read last
    };
    /// A word in one segment.
    struct Entry {
        std::size_t letters = 0; ///< where they start in `letters_`
        std::uint32_t length = 0;
        std::uint32_t segment = 0;
        std::uint32_t page = 0;
        std::uint32_t listStart = 0;
    };

    void readSegments();
    void readWords(std::uint32_t segment);
    const Page& pageOf(Segment& segment, std::uint32_t number);
    void readList(const Entry& entry);
    std::string_view wordOf(const Entry& entry) const;

    Database& database_;
    std::vector<Segment> segments_; ///< the newest first
    std::string letters_;
    std::vector<Entry> entries_;            ///< by word, and then by segment
    std::vector<std::uint32_t> firstEntry_; ///< by word, and one more
    text::Vocabulary vocabulary_;

    std::string list_;
    std::vector<std::size_t> pageStarts_; ///< in the list
    std::vector<std::uint32_t> visits_;   ///< by sound: the last call that met it
    std::uint32_t visitCount_ = 0;
};

} // namespace sonomorph::db
