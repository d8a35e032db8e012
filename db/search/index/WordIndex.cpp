#include "db/search/index/WordIndex.h"

#include "db/store/sounds/IndexRows.h"

#include <algorithm>
#include <utility>

namespace sonomorph::db {

void WordIndex::extend(Database& database, std::int64_t revision) {
    if (revision_ != revision) {
        readTexts(database, revision_);
        revision_ = revision;
    }
    if (mergedWords_ < recentWords_.size() || savedNumbers_.size() < savedWordEnds_.size()) {
        mergeVocabulary();
    }
}

std::size_t WordIndex::nameLength(SoundId sound) const {
    const auto id = static_cast<std::size_t>(sound);
    return id < nameLengths_.size() ? nameLengths_[id] : 0;
}

void WordIndex::readAll(Database& database) {
    if (savedPostings_ && !savedPostings_->read(0, savedPostings_->size())) {
        replaceDamagedFile(database);
    }
}

void WordIndex::save(ColumnWriter& writer) && {
    std::size_t most = savedPostings_ ? savedPostings_->size() : 0;
    for (const auto& [word, postings] : recent_) {
        most += postings.size();
    }
    std::vector<char> letters;
    std::vector<std::uint64_t> wordEnds;
    std::vector<std::uint64_t> starts{0};
    std::vector<Posting> all;
    all.reserve(most);
    for (text::WordId word = 0; word < savedNumbers_.size(); ++word) {
        const Postings both = readPostings(word).value();
        for (const std::span<const Posting> postings : both) {
            std::ranges::copy_if(postings, std::back_inserter(all), [this](Posting posting) {
                return soundOfText_[posting >> soundShift] != 0;
            });
        }
        if (const auto copied = recent_.find(vocabulary_[word]); copied != recent_.end()) {
            copied->second = std::vector<Posting>(); // so that they are not in memory twice
        }
        if (all.size() > starts.back()) {
            std::ranges::copy(vocabulary_[word], std::back_inserter(letters));
            wordEnds.push_back(letters.size());
            starts.push_back(all.size());
        }
    }
    const auto write = [&writer](const auto&... columns) { (writer.write(columns), ...); };
    write(std::array{revision_}, soundOfText_, textOfSound_, nameLengths_, letters, wordEnds,
          starts, all);
}

void WordIndex::load(ColumnReader& reader) {
    std::vector<std::int64_t> revision;
    reader.readEach([&](auto visit) {
        const auto read = [&visit](auto&... columns) { (visit(columns), ...); };
        read(revision, soundOfText_, textOfSound_, nameLengths_, savedLetters_, savedWordEnds_,
             savedPostingStarts_);
    });
    savedPostings_.emplace(reader);
    if (reader.isWhole()) {
        revision_ = revision.front();
    } else {
        *this = {};
    }
}

void WordIndex::addText(SoundId sound, const TextColumns& columns) {
    const auto id = static_cast<std::uint32_t>(sound);
    const auto text = static_cast<std::uint32_t>(soundOfText_.size());
    textOfSound_.resize(std::max<std::size_t>(textOfSound_.size(), id + 1));
    nameLengths_.resize(textOfSound_.size());
    soundOfText_[std::exchange(textOfSound_[id], text)] = 0;
    soundOfText_.push_back(id);
    for (std::uint64_t column = 0; column < columnCount; ++column) {
        const Posting first = Posting{text} << soundShift | column << columnShift;
        Posting next = first;
        for (std::string_view rest = columns[column]; !rest.empty();) {
            const std::string_view word = rest.substr(0, rest.find(' '));
            rest.remove_prefix(std::min(word.size() + 1, rest.size()));
            if (word.empty()) {
                continue;
            }
            auto entry = recent_.find(word);
            if (entry == recent_.end()) {
                entry = recent_.try_emplace(std::string(word)).first;
                recentWords_.emplace_back(entry->first);
            }
            entry->second.push_back(next++);
        }
        if (column == 0) {
            nameLengths_[id] = static_cast<std::uint16_t>(next - first);
        }
    }
}

void WordIndex::readTexts(Database& database, std::int64_t afterRevision) {
    forEachTextSince(database, afterRevision, [&](SoundId sound, const TextColumns& columns) {
        if (static_cast<std::uint64_t>(sound) > maxSoundId) {
            database.throwDamaged();
        }
        addText(sound, columns);
    });
}

/// Indexes all texts again, superseding the saved postings. The vocabulary stays valid.
void WordIndex::replaceDamagedFile(Database& database) {
    readTexts(database, -1);
    savedPostings_.reset();
}

void WordIndex::mergeVocabulary() {
    const auto firstNew = recentWords_.begin() + static_cast<std::ptrdiff_t>(mergedWords_);
    std::sort(firstNew, recentWords_.end());
    std::ranges::inplace_merge(recentWords_, firstNew);
    mergedWords_ = recentWords_.size();

    std::vector<std::string_view> words;
    words.reserve(savedWordEnds_.size() + recentWords_.size());
    savedNumbers_.clear();
    auto recent = recentWords_.begin();
    std::uint64_t start = 0;
    for (std::uint32_t number = 0; number < savedWordEnds_.size(); ++number) {
        const std::string_view saved(&savedLetters_[start], savedWordEnds_[number] - start);
        start = savedWordEnds_[number];
        for (; recent != recentWords_.end() && *recent <= saved; ++recent) {
            if (*recent != saved) {
                words.push_back(*recent);
                savedNumbers_.push_back(unsaved);
            }
        }
        words.push_back(saved);
        savedNumbers_.push_back(number);
    }
    words.insert(words.end(), recent, recentWords_.end());
    savedNumbers_.resize(words.size(), unsaved);
    vocabulary_ = text::Vocabulary(std::move(words));
}

WordIndex::Postings WordIndex::postingsOf(Database& database, text::WordId word) {
    if (const std::optional<Postings> postings = readPostings(word)) {
        return *postings;
    }
    replaceDamagedFile(database);
    return readPostings(word).value();
}

/// A word's saved and in-memory posting lists; none if the file is damaged.
std::optional<WordIndex::Postings> WordIndex::readPostings(text::WordId word) {
    std::optional<std::span<const Posting>> saved(std::in_place);
    if (const std::uint32_t number = savedNumbers_[word]; savedPostings_ && number != unsaved) {
        saved = savedPostings_->read(savedPostingStarts_[number], savedPostingStarts_[number + 1]);
    }
    if (!saved) {
        return std::nullopt;
    }
    const auto recent = recent_.find(vocabulary_[word]);
    return Postings{*saved, recent == recent_.end() ? std::span<const Posting>() : recent->second};
}

} // namespace sonomorph::db
