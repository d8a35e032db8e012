#include "core/base/text/WordForms.h"

#include "core/base/PerThread.h"
#include "core/base/text/Ascii.h"

#include <libstemmer.h>

#include <algorithm>
#include <memory>

namespace sonomorph::text {
namespace {

constexpr std::size_t shortestBase = 3;
constexpr std::size_t longestInflected = 40;

/// Each entry begins with the base form. Forms that usually mean something else in the names of
/// sounds are left out: bit, bore, bound, drew, fell, ground, left, rose, saw, shot, spoke, wound.
constexpr std::string_view irregularForms =
    "add added adding,beat beaten,begin began begun,bend bent,bite bitten,bleed bled,"
    "blow blew blown,break broke broken,bring brought,build built,burn burnt,bus buses,"
    "buy bought,cactus cacti,calf calves,catch caught,child children,cling clung,come came,"
    "creep crept,deal dealt,die dying,dig dug,draw drawn,drink drank drunk,drive drove driven,"
    "dwarf dwarves,eat ate eaten,elf elves,fall fallen,feed fed,fight fought,flee fled,"
    "fling flung,fly flew flown,foot feet,freeze froze frozen,gas gases,give gave given,"
    "go goes going went gone,goose geese,grow grew grown,half halves,hang hung,hear heard,"
    "hide hid hidden,hold held,hoof hooves,kneel knelt,knife knives,leaf leaves,leap leapt,"
    "lens lenses,lie lying,light lit,loaf loaves,lose lost,louse lice,make made,man men,"
    "mouse mice,ox oxen,pay paid,person people,ride rode ridden,ring rang rung,rise risen,"
    "run ran,say said,scarf scarves,send sent,sew sewn,shake shook shaken,shelf shelves,"
    "shine shone,shrink shrank shrunk,sing sang sung,sink sank sunk,sit sat,slay slew slain,"
    "sleep slept,slide slid,sling slung,speak spoken,speed sped,spill spilt,spin spun,spit spat,"
    "spring sprang sprung,stand stood,steal stole stolen,stick stuck,sting stung,strike struck,"
    "sweep swept,swell swollen,swim swam swum,swing swung,take took taken,tear tore torn,"
    "thief thieves,throw threw thrown,tie tying,tooth teeth,tread trod trodden,wake woke woken,"
    "wear wore worn,weep wept,win won,wolf wolves,woman women,wring wrung,write wrote written";

std::string stemOf(std::string_view word) {
    thread_local const auto& stemmer =
        newForThisThread<std::unique_ptr<sb_stemmer, void (*)(sb_stemmer*)>>(
            sb_stemmer_new("english", nullptr), sb_stemmer_delete);
    const sb_symbol* const stem =
        stemmer ? sb_stemmer_stem(stemmer.get(), reinterpret_cast<const sb_symbol*>(word.data()),
                                  static_cast<int>(word.size()))
                : nullptr;
    if (stem == nullptr) {
        throw std::bad_alloc();
    }
    return {reinterpret_cast<const char*>(stem),
            static_cast<std::size_t>(sb_stemmer_length(stemmer.get()))};
}

bool canBeInflected(std::string_view word) {
    return !word.empty() && word.size() <= longestInflected && std::ranges::all_of(word, isLower);
}

/// Keeps the candidates that share the word's stem: for "hoping", "hope" but not "hop".
void keepThoseOfItsStem(std::vector<std::string>& candidates, std::string_view word) {
    std::erase_if(candidates, [stem = stemOf(word)](const std::string& candidate) {
        return candidate.size() < shortestBase || stemOf(candidate) != stem;
    });
}

bool takesEs(std::string_view base) {
    return base.ends_with("ch") || base.ends_with("sh") ||
           std::string_view("sxzo").find(base.back()) != std::string_view::npos;
}

std::vector<std::string> regularFormsOf(const std::string& base) {
    const std::string cut = base.substr(0, base.size() - 1);
    std::vector<std::string> forms{base + "s", base + "ed", base + "ing", base + base.back() + "ed",
                                   base + base.back() + "ing"};
    if (takesEs(base)) {
        forms.push_back(base + "es");
    } else if (base.back() == 'e') {
        forms.insert(forms.end(), {cut + "ed", cut + "ing"});
    } else if (base.back() == 'y') {
        forms.insert(forms.end(), {cut + "ies", cut + "ied"});
    }
    keepThoseOfItsStem(forms, base);
    return forms;
}

/// Adds the word without `ending`: as it is, with a silent e, and with a double letter undone.
void addWithout(std::vector<std::string>& bases, std::string_view word, std::string_view ending) {
    if (word.size() > ending.size() + 1 && word.ends_with(ending)) {
        const std::string rest(word.substr(0, word.size() - ending.size()));
        bases.insert(bases.end(), {rest, rest + 'e'});
        if (rest.back() == rest[rest.size() - 2]) {
            bases.push_back(rest.substr(0, rest.size() - 1));
        }
    }
}

} // namespace

std::vector<std::string> basesOf(std::string_view word) {
    std::vector<std::string> bases;
    if (word.size() <= shortestBase || !canBeInflected(word)) {
        return bases;
    }
    if (word.ends_with('s')) {
        bases.emplace_back(word.substr(0, word.size() - 1));
    }
    if (word.ends_with("es") && takesEs(word.substr(0, word.size() - 2))) {
        bases.emplace_back(word.substr(0, word.size() - 2));
    }
    if (word.ends_with("ies") || word.ends_with("ied")) {
        bases.push_back(std::string(word.substr(0, word.size() - 3)) + 'y');
    }
    addWithout(bases, word, "ed");
    addWithout(bases, word, "ing");
    keepThoseOfItsStem(bases, word);
    return bases;
}

std::vector<std::string> formsOf(std::string_view word) {
    if (!canBeInflected(word)) {
        return {};
    }
    std::vector<std::string> bases = basesOf(word);
    bases.emplace_back(word);
    std::vector<std::string> forms;
    for (const std::string_view row : split(irregularForms, ',')) {
        const std::vector<std::string_view> irregular = split(row, ' ');
        if (std::ranges::find_first_of(irregular, bases) != irregular.end()) {
            forms.insert(forms.end(), irregular.begin(), irregular.end());
            bases.emplace_back(irregular.front());
        }
    }
    for (const std::string& base : bases) {
        forms.push_back(base);
        if (base.size() >= shortestBase) {
            std::ranges::move(regularFormsOf(base), std::back_inserter(forms));
        }
    }
    std::ranges::sort(forms);
    forms.erase(std::ranges::unique(forms).begin(), forms.end());
    std::erase(forms, word);
    return forms;
}

std::vector<std::string> rootsOf(std::string_view adjective) {
    constexpr std::size_t shortestRoot = 4;
    std::vector<std::string> roots;
    for (const std::string_view ending : {"y", "ic", "ous"}) {
        addWithout(roots, adjective, ending);
    }
    if (adjective.ends_with("den")) {
        roots.emplace_back(adjective.substr(0, adjective.size() - 2));
    }
    std::erase_if(roots, [](const std::string& root) { return root.size() < shortestRoot; });
    return roots;
}

} // namespace sonomorph::text
