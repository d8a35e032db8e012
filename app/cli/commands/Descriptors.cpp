#include "app/cli/commands/Commands.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/Output.h"
#include "core/analysis/descriptors/Catalogue.h"

#include <algorithm>

namespace sonomorph::cli {
namespace {

Json textOrNull(std::string_view text) {
    return text.empty() ? Json() : Json(text);
}

/// A dimensionless value has the unit "1", as in the SI.
std::string unitOf(const descriptors::Descriptor& descriptor) {
    return descriptor.unit.empty() ? "1" : std::string(descriptor.unit);
}

std::span<const std::string_view> statisticsOf(const descriptors::Descriptor& descriptor) {
    return {descriptors::statisticNames.data(),
            descriptor.scope == descriptors::Scope::Frame ? descriptor.statisticCount() : 0};
}

void printMarkdown() {
    printLine(
        "# Descriptor reference\n\n"
        "Every value that Sonomorph extracts. [Descriptors](descriptors.md) explains frames, "
        "summaries and scales.\nA *global* descriptor has one value for a sound. A *frame* "
        "descriptor has a mean, a variance and a derivative,\nand one marked *frame+* a median "
        "and a range as well. A note is a departure from the source as printed.\n\n"
        "This page is the output of `sonomorph-cli descriptors --markdown`.\n\n"
        "| Name | Kind | Unit | Meaning | Source | Note |\n|---|---|---|---|---|---|");
    std::vector<std::string_view> notes;
    for (const descriptors::Descriptor& descriptor : descriptors::catalogue()) {
        std::string line = "| `" + descriptor.name + "` | ";
        line += descriptor.scope == descriptors::Scope::Global ? "global" : "frame";
        line += descriptor.hasQuantiles ? "+ | " : " | ";
        line.append(descriptor.unit).append(" | ").append(descriptor.meaning).append(" | ");
        line.append(descriptor.source).append(" | ");
        if (!descriptor.departure.empty()) {
            const std::ptrdiff_t place =
                std::ranges::find(notes, descriptor.departure) - notes.begin();
            if (place == std::ssize(notes)) {
                notes.push_back(descriptor.departure);
            }
            line += std::to_string(place + 1);
        }
        printLine(line + " |");
    }
    printLine("\n## Notes\n");
    for (std::size_t index = 0; index < notes.size(); ++index) {
        printLine(std::to_string(index + 1) + ". " + std::string(notes[index]));
    }
}

ExitCode performDescriptors(const Arguments& arguments) {
    if (arguments.has("markdown") && arguments.json()) {
        throw UsageError("--markdown and --json are two forms of output; give one");
    }
    if (arguments.has("markdown")) {
        printMarkdown();
        return ExitCode::Done;
    }
    TextTable table({"name", "unit", "source", "meaning"});
    for (const descriptors::Descriptor& descriptor : descriptors::catalogue()) {
        if (arguments.json()) {
            printJson(Json::object()
                          .add("name", descriptor.name)
                          .add("unit", unitOf(descriptor))
                          .add("source", descriptor.source)
                          .add("meaning", descriptor.meaning)
                          .add("scope",
                               descriptor.scope == descriptors::Scope::Global ? "global" : "frame")
                          .add("statistics", Json::array(statisticsOf(descriptor)))
                          .add("departure", textOrNull(descriptor.departure))
                          .add("xml_tag", textOrNull(descriptor.xmlTag)));
        } else {
            table.addRow({descriptor.name, std::string(descriptor.unit),
                          std::string(descriptor.source), descriptor.meaning});
        }
    }
    if (!arguments.json()) {
        table.print();
    }
    return ExitCode::Done;
}

} // namespace

Command descriptorsCommand() {
    return {"descriptors",
            "",
            "List every descriptor with its unit, source and meaning",
            "descriptors --json",
            {{"markdown", "", "Print the reference page"}},
            performDescriptors};
}

} // namespace sonomorph::cli
