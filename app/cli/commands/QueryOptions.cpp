#include "app/cli/commands/QueryOptions.h"

#include "app/cli/frame/Output.h"
#include "core/base/system/Paths.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/Join.h"
#include "core/models/listening/InstalledModel.h"
#include "db/engine/SavedSearches.h"
#include "db/search/Searcher.h"
#include "db/search/query/QueryFields.h"
#include "db/search/query/ShapeWords.h"
#include "db/store/sounds/Paths.h"

#include <algorithm>
#include <ranges>

namespace sonomorph::cli {
namespace {

Option classOption(const morphology::ProfileInfo& info) {
    std::string help =
        text::joinWith(info.classes | std::views::transform(&morphology::ProfileClass::name), ", ");
    help += info.profile == morphology::Profile::Pitch ? ", or a note such as A4" : "";
    help += info.profile == morphology::Profile::Duration ? ", or MIN:MAX in seconds" : "";
    return {std::string(info.name), "A,B", help, true};
}

Option notClassOption(const morphology::ProfileInfo& info) {
    Option option = classOption(info);
    option.name.insert(0, db::notPrefix);
    option.help.erase(std::min(option.help.find(", or MIN"), option.help.size()));
    option.help += " (left out)";
    return option;
}

db::Query savedQuery(db::Engine& library, const std::string& name) {
    for (const db::SavedSearch& saved : library.read(db::listSavedSearches)) {
        if (saved.name == name) {
            return saved.query;
        }
    }
    throw UsageError("there is no saved search '" + name + "'; 'saved list' shows them");
}

void set(db::QueryBuilder& builder, const std::string& name, const std::string& value) {
    const bool isPath =
        name == "like" || name == "unlike" || name == "folder" || name == "not-folder";
    if (name == "about" ? text::trimmed(value).empty()
                        : value.empty() && (isPath || name == "tag" || name == "collection")) {
        throw UsageError("--" + name + " is empty; give a value, or leave the option out");
    }
    if (const std::optional<Failure> failure =
            builder.set(name, isPath ? system::textOf(db::absolutePath(value)) : value)) {
        throw UsageError("--" + failure->reason);
    }
}

void setExamples(db::QueryBuilder& builder, const Arguments& arguments) {
    const std::vector<std::string> files = arguments.values("like");
    for (const std::string part : {"region", "event"}) {
        if (arguments.has(part) && arguments.values(part).size() != files.size()) {
            throw UsageError("--" + part + " takes part of an example; give one for each --like");
        }
    }
    if (arguments.has("region") && arguments.has("event")) {
        throw UsageError("--region and --event both take part of an example; leave one");
    }
    if (arguments.has("imitation") && (files.empty() || arguments.has("event"))) {
        throw UsageError("--imitation takes a recording of a voice, whole or its --region; give "
                         "one with --like");
    }
    for (std::size_t index = 0; index < files.size(); ++index) {
        set(builder, "like", files[index]);
        if (arguments.has("imitation")) {
            set(builder, "imitation", "");
        }
        for (const std::string part : {"region", "event"}) {
            if (arguments.has(part)) {
                set(builder, part, arguments.values(part)[index]);
            }
        }
    }
}

/// A condition as the user wrote it.
std::string optionText(const db::Query& query, db::Condition condition) {
    db::Query alone = query;
    const std::vector<db::Condition> all = db::conditionsOf(query);
    for (const db::Condition& other : std::views::reverse(all)) {
        alone = other == condition ? alone : db::without(alone, other);
    }
    alone.useThesaurus = true;
    alone.allowsPartial = false;
    const db::QueryField field = db::fieldsOf(alone).front();
    return field.name == "text"
               ? "the text"
               : "--" + field.name + (field.value.empty() ? "" : " ") + field.value;
}

void tellOfWords(const db::WordSenses& understood, const std::string& words) {
    if (!understood.isKnown) {
        printWarning("neither the listening model nor the library knows '" + words +
                     "'; try other words, in English, or give them as a tag to a few sounds");
        return;
    }
    std::vector<std::string> senses = understood.labels;
    if (understood.namedExamples > 0) {
        senses.push_back("what is called so in the library (" +
                         std::to_string(understood.namedExamples) + ")");
    }
    printWarning(
        (understood.isGuess
             ? "neither the listening model nor the library knows these words; the nearest are: "
             : "listening for: ") +
        text::joinWith(senses, ", "));
}

void tellOfShapes(const std::string& words) {
    for (const db::ShapeWord& shape : db::shapeWordsIn(words)) {
        std::vector<std::string> options;
        for (const db::QueryField& field : db::fieldsOf({.classes = shape.classes})) {
            options.push_back("--" + field.name + " " + field.value);
        }
        printWarning("to find '" + shape.word +
                     "' by its shape, whatever it is called, use: " + text::joinWith(options, " "));
    }
}

void tellOfText(const db::Query& query, const db::Results& results) {
    if (const std::optional<db::PartialMatch>& partial = results.text.partial) {
        const std::string dropped = "'" + text::joinWith(partial->dropped, "', '") + "'";
        printWarning(query.allowsPartial
                         ? "no sound has all the words; searching without " + dropped
                         : "--partial finds " + std::to_string(partial->sounds) + " without " +
                               dropped);
    }
    if (!results.text.corrected.empty()) {
        printWarning("did you mean '" + results.text.corrected + "'?");
    }
    if (results.bySynonym > 0) {
        printWarning("found only by a synonym: " + std::to_string(results.bySynonym) + " of " +
                     std::to_string(results.matches) + "; --no-thesaurus leaves those out");
    }
    tellOfShapes(query.text);
}

} // namespace

std::vector<Option> queryOptions() {
    std::vector<Option> options;
    std::ranges::transform(morphology::allProfiles(), std::back_inserter(options), classOption);
    std::ranges::transform(morphology::allProfiles(), std::back_inserter(options), notClassOption);
    options.insert(
        options.end(),
        {
            {"near", "", "After the sounds that have the classes, the nearest others"},
            {"about", "TEXT", "Rank by what the sounds are, as the listening model hears them"},
            {"by-ear", "", "After the sounds that have the text, those that only sound like it"},
            {"like", "FILE", "Rank by likeness to this sound, which is left out", true},
            {"region", "START:END", "Take only these seconds of the example", true},
            {"event", "N", "Take only this event of the example, from 1", true},
            {"imitation", "",
             "The example is a voice imitating a sound: find the sound, not the voice"},
            {"unlike", "FILE", "Rank what resembles this sound lower", true},
            {"weights", "A=W,...", "From 0 to 1, for " + text::joinWith(db::weightNames, ", ")},
            {"sketch-level", "Y,Y,...", "Rank by a level curve of evenly spaced values, 0 to 1"},
            {"sketch-pitch", "Y,Y,...", "Rank by such a pitch curve"},
            {"sketch-brightness", "Y,Y,...", "Rank by such a curve of brightness"},
            {"tag", "TAG", "Only with this tag", true},
            {"rating", "N", "Only with at least so many stars"},
            {"favourites", "", "Only favourites"},
            {"collection", "NAME", "Only in this collection"},
            {"folder", "FOLDER", "Only in or below this folder"},
            {"not-folder", "FOLDER", "Not in or below this folder", true},
            {"field", "NAME=VALUE", "Only with just this value in a metadata field", true},
            {"channels", "N,...", "Only with so many channels"},
            {"rate", "HZ,...", "Only with this sample rate"},
            {"where", "TEST", "Test a descriptor: 'spectral_centroid_hz.mean>2000'", true},
            {"no-thesaurus", "", "Find only the words themselves, not their synonyms"},
            {"partial", "", "If no sound has all the words, find those that have the most"},
            {"fold-duplicates", "", "Show each recording once, by the best of its files"},
            {"join-split", "", "Show split files (.L, .R, ...) as one sound, as the window does"},
            {"sort", "KEY", text::joinWith(db::sortKeyNames, ", ") + ":PROFILE; field takes :NAME"},
            {"reverse", "", "Turn the order around"},
            {"saved", "NAME", "Start from this saved search"},
        });
    return options;
}

db::Query queryOf(const Arguments& arguments, db::Engine& library) {
    const std::optional<std::string> saved = arguments.value("saved");
    db::QueryBuilder builder(saved ? savedQuery(library, *saved) : db::Query());
    if (!arguments.operands().empty()) {
        set(builder, "text", text::joinWith(arguments.operands(), " "));
    }
    setExamples(builder, arguments);
    std::vector<Option> options = queryOptions();
    options.push_back({"limit"});
    for (const Option& option : options) {
        const std::string& name = option.name;
        if (name != "saved" && name != "like" && name != "region" && name != "event" &&
            name != "imitation") {
            for (const std::string& value : arguments.values(name)) {
                set(builder, name, value);
            }
        }
    }
    const db::Query& query = builder.query();
    if (std::ranges::max(db::weightsOf(query)) == 0 &&
        !(query.like.empty() && query.unlike.empty())) {
        throw UsageError("--weights are all 0, so nothing is compared; raise one");
    }
    return query;
}

db::Results runSearch(db::Engine& library, const db::Query& query, bool opensHits) {
    db::Results results = orFail(
        library.searcher().search(query, {}, [opensHits](db::SoundId) { return opensHits; }));
    if (query.findsByEar && !listening::isModelInstalled()) {
        printWarning(
            "--by-ear needs the listening model; get it with: sonomorph-cli model install");
    } else if (!results.modelWarning.empty()) {
        printWarning(results.modelWarning);
    }
    if (results.words && results.searched > 0) {
        tellOfWords(*results.words, query.about.empty() ? query.text : query.about);
        if (!results.words->isKnown && !query.about.empty()) {
            return results;
        }
    }
    if (results.searched == 0) {
        printWarning("the library has no sounds yet; add some with: sonomorph-cli scan FOLDER");
    } else if (!results.relaxations.empty()) {
        const auto [condition, sounds] = results.relaxations.front();
        printWarning("no sound matches; " + std::to_string(sounds) + " would without " +
                     optionText(query, condition));
    } else if (results.matches == 0) {
        printWarning("no sound matches");
    }
    if (results.searched > 0) {
        tellOfText(query, results);
    }
    return results;
}

} // namespace sonomorph::cli
