#include "db/search/query/ShapeWords.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/SearchText.h"
#include "core/base/text/Spellings.h"
#include "core/base/text/WordForms.h"
#include "db/search/query/QueryFields.h"

#include <algorithm>
#include <cassert>

namespace sonomorph::db {
namespace {

struct ShapeMeaning {
    std::string_view words;   ///< their regular forms count too
    std::string_view classes; ///< as the search options name them
};

constexpr auto shapeMeanings = std::to_array<ShapeMeaning>({
    {"riser uplifter buildup", "gesture=riser"},
    {"crescendo fadein", "dynamic=ascending"},
    {"reverse backwards suckback", "dynamic=ascending attack=long"},
    {"downer faller downlifter downsweep", "gesture=downer"},
    {"fall descend dive", "melodic=down"},
    {"rise ascend upsweep", "melodic=up"},
    {"sweep glide glissando", "melodic=up,down"},
    {"swell", "dynamic=ascending-descending"},
    {"whoosh swoosh swish passby flyby", "gesture=whoosh"},
    {"decay fadeout decrescendo", "dynamic=descending"},
    {"drone pad", "gesture=drone"},
    {"sustain steady constant", "dynamic=stable melodic=stable"},
    {"hit impact", "gesture=hit"},
    {"stab oneshot percussive", "dynamic=impulsive"},
    {"thud thump", "dynamic=impulsive spectrum=dark"},
    {"blip", "duration=short tonality=tonal"},
    {"rumble", "spectrum=dark tonality=mixed,noisy"},
    {"stutter", "iteration=grain,repetition"},
    {"flutter granular grainy", "iteration=grain"},
    {"pulse pulsate repeat repetitive rhythmic", "iteration=repetition"},
    {"wobble wobbly warble waver", "texture=vibrato,tremolo"},
    {"vibrato", "texture=vibrato"},
    {"tremolo", "texture=tremolo"},
    {"punchy snappy sharp", "attack=sharp"},
    {"soft gentle", "attack=medium,long"},
    {"dark dull muffled boomy", "spectrum=dark"},
    {"bright harsh shrill strident piercing", "spectrum=strident"},
    {"tonal pitched", "tonality=tonal"},
    {"noisy atonal", "tonality=noisy"},
    {"short brief quick", "duration=short"},
    {"long", "duration=long"},
    {"low deep sub", "pitch=low"},
    {"high highpitched", "pitch=high"},
    {"rough gritty crunchy raspy", "surface=rough"},
    {"smooth", "surface=smooth"},
    {"spoken speech dialogue dialog", "kind=voice"},
    {"music musical", "kind=music"},
});

morphology::PerProfile<ClassSet> classesMeantBy(const ShapeMeaning& meaning) {
    QueryBuilder builder;
    for (const std::string_view option : text::split(meaning.classes, ' ')) {
        const std::vector<std::string_view> sides = text::split(option, '=');
        [[maybe_unused]] const std::optional<Failure> failure = builder.set(sides[0], sides[1]);
        assert(!failure);
    }
    return builder.query().classes;
}

const ShapeMeaning* meaningOfWord(std::string_view typed) {
    const std::string word = text::writtenAsOne(text::tokenise(typed));
    std::vector<std::string> forms = text::basesOf(word);
    forms.push_back(word);
    const ShapeMeaning* const found =
        std::ranges::find_if(shapeMeanings, [&forms](const ShapeMeaning& meaning) {
            return std::ranges::find_first_of(forms, text::split(meaning.words, ' ')) !=
                   forms.end();
        });
    return found == shapeMeanings.end() ? nullptr : found;
}

} // namespace

std::vector<ShapeWord> shapeWordsIn(std::string_view text) {
    std::vector<ShapeWord> shapes;
    for (const std::vector<text::SearchTerm>& terms : text::parseSearchText(text).alternatives) {
        for (const text::SearchTerm& term : terms) {
            const ShapeMeaning* meaning = term.isPlain() ? meaningOfWord(term.text) : nullptr;
            if (meaning != nullptr &&
                std::ranges::count(shapes, term.text, &ShapeWord::word) == 0) {
                shapes.push_back({term.text, classesMeantBy(*meaning)});
            }
        }
    }
    return shapes;
}

Query withShapes(Query query, std::span<const ShapeWord> shapes) {
    text::SearchText search = text::parseSearchText(query.text);
    for (const ShapeWord& shape : shapes) {
        for (std::vector<text::SearchTerm>& terms : search.alternatives) {
            std::erase_if(terms, [&shape](const text::SearchTerm& term) {
                return term.isPlain() && term.text == shape.word;
            });
        }
        for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
            query.classes[info.profile] |= shape.classes[info.profile];
            query.notClasses[info.profile] &= ~shape.classes[info.profile];
        }
    }
    query.text = text::toText(search);
    return query;
}

} // namespace sonomorph::db
