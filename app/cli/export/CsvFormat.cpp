#include "app/cli/export/Formats.h"
#include "core/descriptors/Catalogue.h"
#include "core/table/Csv.h"
#include "core/text/Join.h"
#include "core/text/Numbers.h"

namespace sonomorph {
namespace {

using Visit = std::function<void(std::string_view column, const std::string& cell)>;

std::string numberCell(std::optional<float> value) {
    return value ? formatNumber(*value) : "";
}

void visitFile(const SoundDetails& details, const Visit& visit) {
    const Analysis& analysis = details.analysis;
    const AudioFormat& format = analysis.format;
    visit("path", csvCell(details.path.native()));
    visit("duration_s", formatNumber(analysis.durationS));
    visit("sample_rate", std::to_string(format.sampleRateHz));
    visit("channels", std::to_string(format.channels));
    visit("format", csvCell(format.name));
    visit("bit_depth", format.bitDepth > 0 ? std::to_string(format.bitDepth) : "");
    visit("events", std::to_string(analysis.events.size()));
    for (const char* name : {"description", "title", "keywords", "category", "subcategory",
                             "category_id", "library"}) {
        const auto field = analysis.metadata.fields.find(name);
        visit(name, field == analysis.metadata.fields.end() ? "" : csvCell(field->second));
    }
    const Annotations& annotations = details.annotations;
    visit("tags", csvCell(joinWith(annotations.tags, "; ")));
    visit("collections", csvCell(joinWith(annotations.collections, "; ")));
    visit("rating", annotations.rating > 0 ? std::to_string(annotations.rating) : "");
    visit("favourite", annotations.favourite ? "yes" : "no");
}

/// The header and the rows both come from here, so they cannot drift apart.
void visitCells(const ExportedSound& sound, const Visit& visit) {
    visitFile(sound.details, visit);
    visit("score", formatNumber(sound.score));
    visit("start_s", formatNumber(sound.match.span.startS));
    visit("end_s", formatNumber(sound.match.span.endS));
    const Shape& shape = sound.match.shape;
    for (const ProfileInfo& info : allProfiles()) {
        const std::optional<Verdict>& verdict = shape.verdicts[info.profile];
        const std::string name(info.name);
        visit(name + ".class", std::string(verdict ? info.classes[verdict->classIndex].name : ""));
        visit(name + ".confidence", verdict ? formatNumber(verdict->confidence) : "");
    }
    visit("iteration.period_s", numberCell(shape.periodS));
    visit("attack.time_s", numberCell(shape.attackS));
    visit("pitch.midi", numberCell(shape.noteMidi));
    const std::span<const SummaryKey> keys = summaryKeys();
    const std::vector<float>& values = sound.details.analysis.descriptors;
    for (std::size_t index = 0; index < keys.size(); ++index) {
        visit(keys[index].name, index < values.size() ? formatNumber(values[index]) : "");
    }
}

} // namespace

ExportFormat csvFormat() {
    std::vector<std::string> columns;
    visitCells({SoundDetails(), Part()},
               [&](std::string_view column, const std::string&) { columns.emplace_back(column); });
    return {joinWith(columns, ","), [](const ExportedSound& sound) {
                std::vector<std::string> cells;
                visitCells(sound, [&](std::string_view, const std::string& cell) {
                    cells.push_back(cell);
                });
                return joinWith(cells, ",");
            }};
}

} // namespace sonomorph
