#include "app/cli/commands/RenderOptions.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Numbers.h"
#include "core/media/decoding/Limits.h"
#include "core/media/rendering/Naming.h"

namespace sonomorph::cli {
namespace {

void requireAtMostOne(const Arguments& arguments, const std::vector<std::string>& options) {
    std::vector<std::string> given = options;
    std::erase_if(given, [&](const std::string& option) { return !arguments.has(option); });
    if (given.size() > 1) {
        throw UsageError("--" + given[0] + " and --" + given[1] +
                         " do not go together; choose one");
    }
}

std::vector<std::size_t> channelsIn(const std::string& list) {
    std::vector<std::size_t> places;
    for (const std::string_view each : text::split(list, ',')) {
        const std::uint64_t number = text::parseWhole(text::trimmed(each)).value_or(0);
        if (number < 1 || number > decoding::mostChannels ||
            places.size() == decoding::mostChannels) {
            throw UsageError("--channel takes numbers from 1 to " +
                             std::to_string(decoding::mostChannels) + ", such as 1,2, not '" +
                             list + "'");
        }
        places.push_back(number - 1);
    }
    return places;
}

std::pair<double, double> fadesIn(const std::string& both) {
    const auto seconds = [](std::string_view each) {
        return each.empty() ? 0 : text::parseNumber(each).value_or(-1);
    };
    const std::vector<std::string_view> ends = text::split(both, ':');
    const std::pair fades{seconds(ends.front()), seconds(ends.back())};
    if (ends.size() != 2 || std::min(fades.first, fades.second) < 0 ||
        std::max(fades.first, fades.second) > rendering::longestFadeS) {
        throw UsageError("--fade takes IN:OUT in seconds, up to an hour, such as 0.005:0.1, not '" +
                         both + "'");
    }
    return fades;
}

} // namespace

std::vector<Option> renderOptions() {
    return {
        {"region", "START:END", "Only this part, in seconds"},
        {"event", "N", "Only this event, from 1"},
        {"each-event", "", "A file for each take or other event"},
        {"handles", "SECONDS", "Add so much to both ends of the part"},
        {"soft-cuts", "", "As in the window: begin a take 30 ms early, and fade each cut for 3 ms"},
        {"rate", "HZ", "The sample rate; by default the source's"},
        {"bits", "DEPTH", "16, 24 or 32f, with dither; by default the source's"},
        {"channel", "N,...", "Only these channels, from 1"},
        {"front", "", "Only the front pair, wherever it stands"},
        {"stereo", "", "Fold down, or decode, to stereo"},
        {"mono", "", "Fold down to mono"},
        {"alone", "", "Take a split file (.L, .R, ...) without the others"},
        {"fade", "IN:OUT", "Fade in and out for so many seconds"},
        {"semitones", "N", "Change pitch and speed together"},
        {"reverse", "", "Play it backwards"},
        {"gain", "DB", "Change the level"},
        {"loudness", "LUFS", "Bring each file to this loudness"},
        {"name", "TEMPLATE", "With {name}, {ucs}, {n}, {nn} or any metadata field in braces"}};
}

rendering::Recipe recipeOf(const Arguments& arguments) {
    using namespace rendering;
    using chain::Fold;
    requireAtMostOne(arguments, {"region", "event", "each-event"});
    requireAtMostOne(arguments, {"front", "stereo", "mono"});
    requireAtMostOne(arguments, {"gain", "loudness"});
    Recipe recipe;
    recipe.handlesS = arguments.number("handles", 0, longestHandleS).value_or(0);
    if (const std::optional<std::string> list = arguments.value("channel")) {
        recipe.channels = channelsIn(*list);
    }
    for (const auto& [option, fold] :
         {std::pair{"front", Fold::FrontPair}, {"stereo", Fold::Stereo}, {"mono", Fold::Mono}}) {
        recipe.fold = arguments.has(option) ? fold : recipe.fold;
    }
    recipe.reversed = arguments.has("reverse");
    recipe.semitones = arguments.number("semitones", lowestSemitones, highestSemitones).value_or(0);
    recipe.rateHz = static_cast<int>(
        arguments.count("rate", decoding::lowestRateHz, decoding::highestRateHz).value_or(0));
    std::tie(recipe.fadeInS, recipe.fadeOutS) = fadesIn(arguments.value("fade").value_or(":"));
    recipe.loudnessLufs = arguments.number("loudness", lowestLufs, 0);
    recipe.gainDb = arguments.number("gain", -mostGainDb, mostGainDb).value_or(0);
    if (const std::optional<std::string> bits = arguments.value("bits")) {
        recipe.depth = static_cast<Depth>(
            1 + requireOneOf("--bits", *bits, {depthNames.begin() + 1, depthNames.end()}));
    }
    recipe.nameTemplate = arguments.value("name").value_or("");
    if (const std::optional<Failure> failure = whyNoTemplate(recipe.nameTemplate)) {
        throw UsageError("--name: " + failure->reason);
    }
    return recipe;
}

} // namespace sonomorph::cli
