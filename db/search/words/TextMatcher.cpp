#include "db/search/words/TextMatcher.h"

#include "core/base/text/WordForms.h"
#include "db/search/words/PartialTerms.h"
#include "db/store/facts/CategoryTable.h"

#include <utility>

namespace sonomorph::db {
namespace {

constexpr std::size_t mostRememberedTerms = 48;
constexpr float bestTermScore = 255;

/// With more matches than this, name length is ignored and ties are sorted by name.
constexpr std::size_t mostNamesWeighed = 5000;

} // namespace

const std::vector<float>& TextMatcher::relevance(Database& database, SoundIndex& index,
                                                 const Query& query) {
    static const std::vector<float> noText;
    if (query.text.empty()) {
        return noText;
    }
    follow(database, index);
    if (const std::pair asked(query.text, query.useThesaurus); asked != asked_) {
        relevance_ = lookUp(query);
        asked_ = asked;
    }
    return relevance_;
}

TextAdvice TextMatcher::advise(Database& database, SoundIndex& index, const Query& query) {
    if (query.text.empty()) {
        return {};
    }
    const std::vector<float>& found = relevance(database, index, query);
    const text::SearchText search = parse(query.text);
    TextAdvice advice{.completions = fields_->completions(text::openTermOf(query.text))};
    std::size_t terms = 0;
    for (const Terms& alternative : search.alternatives) {
        terms += alternative.size();
    }
    if (terms <= mostAdvisedTerms) {
        advice.corrected = corrected(search);
        if (std::ranges::none_of(found, [](float own) { return own > 0; })) {
            advice.partial = partialMatch(search);
        }
    }
    return advice;
}

void TextMatcher::follow(Database& database, SoundIndex& index) {
    if (revision_ == index.revision()) {
        return;
    }
    database_ = &database;
    index_ = &index;
    words_ = std::make_unique<WordMatcher>(database, index);
    fields_ = std::make_unique<FieldMatcher>(database, index);
    if (std::exchange(generation_, index.generation()) != index.generation()) {
        thesaurus_.reset();
    }
    terms_.clear();
    asked_.reset();
    revision_ = index.revision();
}

text::SearchText TextMatcher::parse(const std::string& text) {
    return text::parseSearchText(text,
                                 [this](std::string_view name) { return fields_->isField(name); });
}

std::vector<float> TextMatcher::lookUp(const Query& query) {
    const text::SearchText search = parse(query.text);
    if (search.empty()) {
        return {};
    }
    std::vector<float> relevance(index_->slotCount(), search.alternatives.empty() ? 1.0F : 0.0F);
    for (const Terms& terms : search.alternatives) {
        addAlternative(relevance, terms, query.useThesaurus ? Role::WantedOrSynonym : Role::Wanted);
    }
    std::ranges::transform(
        relevance, notExcluded(search), relevance.begin(),
        [](float own, std::uint8_t isAllowed) { return isAllowed != 0 ? own : 0.0F; });
    if (!search.alternatives.empty()) {
        favourShortNames(relevance);
    }
    return relevance;
}

/// A sound's relevance is the mean of its term scores, halved if any term matched only by synonym.
void TextMatcher::addAlternative(std::vector<float>& relevance, const Terms& terms, Role role) {
    const std::vector<TermScores> each = scoresOfEach(terms, role);
    TermScores least = each.front();
    for (const TermScores& scores : std::span(each).subspan(1)) {
        intersect(least, scores);
    }
    const float share = 1 / (bestTermScore * static_cast<float>(each.size()));
    for (std::size_t slot = 0; slot < least.size(); ++slot) {
        if (least[slot] > 0) {
            unsigned sum = 0;
            for (const TermScores& scores : each) {
                sum += scores[slot];
            }
            const float mean = std::min(1.0F, static_cast<float>(sum) * share);
            relevance[slot] =
                std::max(relevance[slot], least[slot] < leastScoreAsTyped ? mean / 2 : mean);
        }
    }
}

/// Length normalisation: slightly favours sounds with shorter names. It only breaks ties.
void TextMatcher::favourShortNames(std::vector<float>& relevance) {
    constexpr float mostLoss = 0.003F;
    constexpr float usualLength = 8;
    std::vector<Slot> matches;
    for (Slot slot = 0; slot < relevance.size() && matches.size() <= mostNamesWeighed; ++slot) {
        if (relevance[slot] > 0) {
            matches.push_back(slot);
        }
    }
    if (matches.size() > mostNamesWeighed) {
        return;
    }
    std::vector<float> lengths(matches.size());
    std::ranges::transform(matches, lengths.begin(), [this](Slot slot) {
        return static_cast<float>(words_->nameLength(index_->sounds().ids[slot]));
    });
    const float shortest = lengths.empty() ? 0 : std::ranges::min(lengths);
    for (std::size_t match = 0; match < matches.size(); ++match) {
        const float more = lengths[match] - shortest;
        relevance[matches[match]] *= 1 - mostLoss * more / (more + usualLength);
    }
}

/// Two adjacent terms both match if their compound does, as "door bell" matches "doorbell".
std::vector<TermScores> TextMatcher::scoresOfEach(const Terms& terms, Role role) {
    std::vector<TermScores> each;
    for (std::size_t term = 0; term < terms.size(); ++term) {
        each.push_back(scoresOf(terms[term], role));
        if (term == 0 || !terms[term - 1].isPlain() || !terms[term].isPlain()) {
            continue;
        }
        const std::vector<text::Token> tokens =
            text::tokenise(terms[term - 1].text + ' ' + terms[term].text);
        if (std::ranges::all_of(tokens, &text::Token::isLetters)) {
            const TermScores& compound = scoresOf({text::writtenAsOne(tokens)}, Role::Compound);
            unite(each[term - 1], compound);
            unite(each[term], compound);
        }
    }
    return each;
}

/// The result is valid until the next call.
const TermScores& TextMatcher::scoresOf(const text::SearchTerm& term, Role role) {
    const std::pair key(text::toText(term), term.isPlain() ? role : Role::Wanted);
    if (const auto known = terms_.find(key); known != terms_.end()) {
        return known->second;
    }
    TermScores scores;
    if (!term.field.empty()) {
        scores = fields_->match(term, *words_);
    } else if (term.isPhrase) {
        scores = words_->phrase(term.text);
    } else if (role == Role::Compound) {
        scores = words_->asOneWord(term.text);
    } else if (role == Role::WantedOrSynonym) {
        scores = words_->anySynonym(synonymsOf(term.text));
        unite(scores, scoresOf(term, Role::Wanted));
    } else {
        scores = words_->allWords(term.text, role == Role::Wanted ? text::Nearness::Inside
                                                                  : text::Nearness::Beginning);
    }
    if (terms_.size() >= mostRememberedTerms) {
        terms_.clear();
    }
    return terms_[key] = std::move(scores);
}

std::vector<std::string> TextMatcher::synonymsOf(const std::string& term) {
    const std::string word = text::searchKey(term);
    std::vector<std::string> synonyms = thesaurus()(word);
    for (const std::string& base : text::basesOf(word)) {
        std::ranges::move(thesaurus()(base), std::back_inserter(synonyms));
    }
    // Look up an adjective's root, unless the word names a thing, as "battery" does.
    if (!thesaurus().isName(word)) {
        std::ranges::copy_if(text::rootsOf(word), std::back_inserter(synonyms),
                             metadata::isUcsWord);
    }
    std::ranges::sort(synonyms);
    synonyms.erase(std::ranges::unique(synonyms).begin(), synonyms.end());
    std::erase(synonyms, word);
    return synonyms;
}

std::vector<std::uint8_t> TextMatcher::notExcluded(const text::SearchText& search) {
    std::vector<std::uint8_t> isAllowed = index_->sounds().isLive;
    for (const text::SearchTerm& term : search.excluded) {
        std::ranges::transform(
            scoresOf(term, Role::Excluded), isAllowed, isAllowed.begin(),
            [](std::uint8_t score, std::uint8_t was) { return score > 0 ? std::uint8_t{0} : was; });
    }
    return isAllowed;
}

std::string TextMatcher::corrected(text::SearchText search) {
    constexpr std::size_t mostTried = 4;
    std::size_t tried = 0;
    bool isChanged = false;
    for (Terms& terms : search.alternatives) {
        const std::vector<TermScores> each = scoresOfEach(terms, Role::Wanted);
        for (std::size_t term = 0; term < terms.size(); ++term) {
            if (!terms[term].isPlain() || hasAny(each[term]) || ++tried > mostTried) {
                continue;
            }
            if (std::string meant = words_->likelyMeant(terms[term].text); !meant.empty()) {
                terms[term].text = std::move(meant);
                isChanged = true;
            }
        }
    }
    return isChanged ? text::toText(search) : "";
}

std::optional<PartialMatch> TextMatcher::partialMatch(text::SearchText search) {
    const std::vector<std::uint8_t> isAllowed = notExcluded(search);
    PartialMatch partial;
    for (Terms& terms : search.alternatives) {
        const std::vector<bool> isKept =
            termsToKeep(terms, scoresOfEach(terms, Role::Wanted), isAllowed, thesaurus());
        Terms kept;
        for (std::size_t term = 0; term < terms.size(); ++term) {
            if (!isKept.empty() && isKept[term]) {
                kept.push_back(terms[term]);
            } else {
                partial.dropped.push_back(text::toText(terms[term]));
            }
        }
        terms = std::move(kept);
    }
    if (std::ranges::all_of(search.alternatives, &Terms::empty)) {
        return std::nullopt;
    }
    partial.text = text::toText(search);
    return partial;
}

const metadata::Thesaurus& TextMatcher::thesaurus() {
    if (!thesaurus_) {
        thesaurus_.emplace(readCategories(*database_));
    }
    return *thesaurus_;
}

} // namespace sonomorph::db
