#include "db/search/words/WordIndex.h"

#include <algorithm>
#include <utility>

// The format is described at the top of fts5_index.c in SQLite's source.

namespace sonomorph::db {
namespace {

constexpr std::int64_t structureRow = 10;
constexpr unsigned segmentShift = 37;
constexpr std::size_t pageHeaderBytes = 4;
/// Before each word. The indexes of prefixes have other marks, which sort after it.
constexpr char wholeWordMark = '0';

/// Reads SQLite's integers of variable length.
class VarintReader {
public:
    VarintReader(const Database& database, std::string_view bytes, std::size_t start = 0)
        : database_(database), bytes_(bytes), at_(start) {}

    bool atEnd() const { return at_ >= bytes_.size(); }
    std::size_t at() const { return at_; }

    std::uint64_t next() {
        std::uint64_t value = 0;
        while (at_ < bytes_.size()) {
            const auto byte = static_cast<unsigned char>(bytes_[at_++]);
            value = value << 7U | (byte & 0x7FU);
            if (byte < 0x80) {
                return value;
            }
        }
        database_.throwDamaged();
    }

    std::string_view take(std::uint64_t count) {
        if (count > bytes_.size() - at_) {
            database_.throwDamaged();
        }
        at_ += count;
        return {bytes_.data() + at_ - count, count};
    }

private:
    const Database& database_;
    std::string_view bytes_;
    std::size_t at_;
};

std::string_view bytesIn(Blob blob) {
    return {reinterpret_cast<const char*>(blob.data()), blob.size()};
}

void readIndexRow(Database& database, std::int64_t id, std::string& bytes) {
    Rows row = database.query("SELECT block FROM sound_text_data WHERE id = ?", id);
    if (!row.next() || row.blob(0).size() < pageHeaderBytes) {
        database.throwDamaged();
    }
    bytes = bytesIn(row.blob(0));
}

/// Positions are steps from the last one, plus 2; a 1 announces the next column.
void visitPositions(VarintReader positions, std::uint64_t sound, WordIndex::Places places,
                    const std::function<void(WordIndex::Place)>& visitor) {
    constexpr std::uint64_t positionMask = (1U << WordIndex::columnShift) - 1;
    std::uint64_t column = 0;
    std::uint64_t position = 0;
    while (!positions.atEnd()) {
        if (const std::uint64_t step = positions.next(); step == 1) {
            column = std::min<std::uint64_t>(positions.next(), WordIndex::columnCount - 1);
            position = 0;
        } else {
            position = (position + step - 2) & positionMask;
            visitor(sound << WordIndex::soundShift | column << WordIndex::columnShift | position);
            if (places == WordIndex::Places::FirstInEachSound) {
                return;
            }
        }
    }
}

} // namespace

WordIndex::WordIndex(Database& database) : database_(database) {
    readSegments();
    for (std::uint32_t segment = 0; segment < segments_.size(); ++segment) {
        const std::ptrdiff_t sorted = std::ssize(entries_);
        readWords(segment);
        std::ranges::inplace_merge(entries_, entries_.begin() + sorted, {},
                                   [this](const Entry& entry) { return wordOf(entry); });
    }
    std::vector<std::string_view> words;
    for (std::uint32_t entry = 0; entry < entries_.size(); ++entry) {
        if (words.empty() || words.back() != wordOf(entries_[entry])) {
            words.push_back(wordOf(entries_[entry]));
            firstEntry_.push_back(entry);
        }
    }
    firstEntry_.push_back(static_cast<std::uint32_t>(entries_.size()));
    vocabulary_ = text::Vocabulary(std::move(words));
    visits_.resize(database.integer<std::uint32_t>("SELECT max(id) + 1 FROM sound").value_or(0));
}

void WordIndex::visit(text::WordId word, Places places, const std::function<void(Place)>& visitor) {
    ++visitCount_;
    for (std::uint32_t entry = firstEntry_[word]; entry < firstEntry_[word + 1]; ++entry) {
        readList(entries_[entry]);
        auto nextPage = pageStarts_.begin();
        std::uint64_t sound = 0;
        for (VarintReader list(database_, list_); !list.atEnd();) {
            // The first id on a page is whole, and the others are steps.
            for (; nextPage != pageStarts_.end() && *nextPage <= list.at(); ++nextPage) {
                sound = 0;
            }
            sound += list.next();
            const std::string_view positions = list.take(list.next() / 2);
            // The newest segment decides; there a sound that has lost the word has no positions.
            if (sound < visits_.size() &&
                std::exchange(visits_[sound], visitCount_) != visitCount_) {
                visitPositions({database_, positions}, sound, places, visitor);
            }
        }
    }
}

std::size_t WordIndex::nameLength(SoundId sound) const {
    Rows row = database_.query("SELECT sz FROM sound_text_docsize WHERE id = ?", sound);
    return row.next() ? VarintReader(database_, bytesIn(row.blob(0))).next() : 0;
}

void WordIndex::readSegments() {
    constexpr std::size_t cookieBytes = 4;
    constexpr std::uint64_t segmentMask = 0xFFFF;
    std::string bytes;
    readIndexRow(database_, structureRow, bytes);
    VarintReader structure(database_, bytes, cookieBytes);
    const std::uint64_t levels = structure.next();
    structure.next(); // the number of segments
    structure.next(); // of writes
    for (std::uint64_t level = 0; level < levels; ++level) {
        const std::ptrdiff_t newer = std::ssize(segments_);
        structure.next(); // how many are being merged
        for (std::uint64_t left = structure.next(); left > 0; --left) {
            const Segment segment{static_cast<std::int64_t>(structure.next() & segmentMask),
                                  static_cast<std::uint32_t>(structure.next()),
                                  static_cast<std::uint32_t>(structure.next())};
            segments_.insert(segments_.begin() + newer, segment);
        }
    }
}

void WordIndex::readWords(std::uint32_t segment) {
    Segment& own = segments_[segment];
    if (own.firstPage == 0) {
        return; // a merge has taken all of it
    }
    // This table lists the pages on which a word starts, but also those that a merge has taken.
    std::vector<std::uint32_t> pages = database_.column<std::uint32_t>(
        "SELECT pgno >> 1 FROM sound_text_idx WHERE segid = ? AND term < x'31'"
        " AND pgno >> 1 BETWEEN ? AND ? ORDER BY term",
        own.id, own.firstPage + 1, own.lastPage);
    pages.insert(pages.begin(), own.firstPage);
    for (const std::uint32_t number : pages) {
        const Page& page = pageOf(own, number);
        std::string word;
        for (const std::uint32_t start : page.wordStarts) {
            VarintReader reader(database_, std::string_view(page.bytes).substr(0, page.bodyEnd),
                                start);
            // All but a page's first word say how much they share with the one before.
            word.resize(word.empty() ? 0 : std::min<std::uint64_t>(reader.next(), word.size()));
            word += reader.take(reader.next());
            if (!word.starts_with(wholeWordMark)) {
                return;
            }
            entries_.push_back({letters_.size(), static_cast<std::uint32_t>(word.size() - 1),
                                segment, number, static_cast<std::uint32_t>(reader.at())});
            letters_.append(word, 1);
        }
    }
}

const WordIndex::Page& WordIndex::pageOf(Segment& segment, std::uint32_t number) {
    Page& page = segment.page;
    if (page.number == number) {
        return page;
    }
    page.number = 0;
    readIndexRow(database_, (segment.id << segmentShift) + number, page.bytes);
    page.bodyEnd = std::size_t{static_cast<unsigned char>(page.bytes[2])} << 8U |
                   static_cast<unsigned char>(page.bytes[3]);
    if (page.bodyEnd < pageHeaderBytes || page.bodyEnd > page.bytes.size()) {
        database_.throwDamaged();
    }
    page.wordStarts.clear();
    std::uint64_t start = 0;
    for (VarintReader footer(database_, page.bytes, page.bodyEnd); !footer.atEnd();) {
        start += std::min<std::uint64_t>(footer.next(), page.bodyEnd);
        if (start < pageHeaderBytes || start >= page.bodyEnd) {
            database_.throwDamaged();
        }
        page.wordStarts.push_back(static_cast<std::uint32_t>(start));
    }
    page.number = number;
    return page;
}

/// A list runs over as many pages as it needs, up to the next word.
void WordIndex::readList(const Entry& entry) {
    Segment& segment = segments_[entry.segment];
    list_.clear();
    pageStarts_.clear();
    std::size_t start = entry.listStart;
    for (std::uint32_t number = entry.page; number <= segment.lastPage; ++number) {
        const Page& page = pageOf(segment, number);
        const auto next = std::ranges::lower_bound(page.wordStarts, start);
        const bool endsHere = next != page.wordStarts.end();
        pageStarts_.push_back(list_.size());
        list_.append(page.bytes, start, (endsHere ? *next : page.bodyEnd) - start);
        if (endsHere) {
            return;
        }
        start = pageHeaderBytes;
    }
}

std::string_view WordIndex::wordOf(const Entry& entry) const {
    return {letters_.data() + entry.letters, entry.length};
}

} // namespace sonomorph::db
