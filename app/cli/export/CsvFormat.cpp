#include "app/cli/export/Formats.h"
#include "core/analysis/descriptors/Catalogue.h"
#include "core/base/table/Csv.h"
#include "core/base/text/Join.h"
#include "core/base/text/Numbers.h"

#include "core/base/system/Paths.h"

namespace sonomorph::cli {
namespace {

using Visit = std::function<void(std::string_view column, const std::string& cell)>;

std::string numberCell(std::optional<float> value) {
    return value ? text::formatNumber(*value) : "";
}

void visitFile(const db::SoundDetails& details, const Visit& visit) {
    const analysis::Analysis& analysis = details.analysis;
    const audio::AudioFormat& format = analysis.format;
    visit("path", table::csvCell(system::textOf(details.path)));
    visit("duration_s", text::formatNumber(analysis.durationS));
    visit("sample_rate", std::to_string(format.sampleRateHz));
    visit("channels", std::to_string(format.channels));
    visit("format", table::csvCell(format.name));
    visit("bit_depth", format.bitDepth > 0 ? std::to_string(format.bitDepth) : "");
    visit("events", std::to_string(analysis.events.size()));
    for (const char* name : {"description", "title", "keywords", "category", "subcategory",
                             "category_id", "library"}) {
        const auto field = analysis.metadata.fields.find(name);
        visit(name, field == analysis.metadata.fields.end() ? "" : table::csvCell(field->second));
    }
    const db::Annotations& annotations = details.annotations;
    visit("tags", table::csvCell(text::joinWith(annotations.tags, "; ")));
    visit("collections", table::csvCell(text::joinWith(annotations.collections, "; ")));
    visit("rating", annotations.rating > 0 ? std::to_string(annotations.rating) : "");
    visit("favourite", annotations.favourite ? "yes" : "no");
}

void visitClasses(const morphology::Shape& shape, std::span<const morphology::ProfileInfo> profiles,
                  const Visit& visit) {
    for (const morphology::ProfileInfo& info : profiles) {
        const std::optional<morphology::Verdict>& verdict = shape.verdicts[info.profile];
        const std::string name(info.name);
        visit(name + ".class", std::string(verdict ? info.classes[verdict->classIndex].name : ""));
        visit(name + ".confidence", verdict ? text::formatNumber(verdict->confidence) : "");
    }
}

/// The header and the rows both come from here, so they cannot drift apart.
void visitCells(const ExportedSound& sound, const Visit& visit) {
    visitFile(sound.details, visit);
    visit("score", text::formatNumber(sound.score));
    visit("start_s", text::formatNumber(sound.match.span.startS));
    visit("end_s", text::formatNumber(sound.match.span.endS));
    const morphology::Shape& shape = sound.match.shape;
    // Scripts may count columns, so new ones are only ever added at the end.
    const std::span<const morphology::ProfileInfo> profiles = morphology::allProfiles();
    constexpr auto firstLater = static_cast<std::size_t>(morphology::Profile::Kind);
    visitClasses(shape, profiles.first(firstLater), visit);
    visit("iteration.period_s", numberCell(shape.periodS));
    visit("attack.time_s", numberCell(shape.attackS));
    visit("pitch.midi", numberCell(shape.noteMidi));
    const std::span<const descriptors::SummaryKey> keys = descriptors::summaryKeys();
    const std::vector<float>& values = sound.details.analysis.descriptors;
    for (std::size_t index = 0; index < keys.size(); ++index) {
        visit(keys[index].name, index < values.size() ? text::formatNumber(values[index]) : "");
    }

    visitClasses(shape, profiles.subspan(firstLater), visit);
    for (const morphology::ProfileInfo& info : profiles) {
        const std::optional<morphology::Verdict>& verdict = shape.verdicts[info.profile];
        visit(std::string(info.name) + ".strength",
              verdict ? text::formatNumber(verdict->strength) : "");
    }
    visit("dynamic.change_db", numberCell(shape.changeDb));
    visit("melodic.change_semitones", numberCell(shape.changeSemitones));
}

} // namespace

ExportFormat csvFormat() {
    std::vector<std::string> columns;
    visitCells({db::SoundDetails(), analysis::Part()},
               [&](std::string_view column, const std::string&) { columns.emplace_back(column); });
    return {text::joinWith(columns, ","), [](const ExportedSound& sound) {
                std::vector<std::string> cells;
                visitCells(sound, [&](std::string_view, const std::string& cell) {
                    cells.push_back(cell);
                });
                return text::joinWith(cells, ",");
            }};
}

} // namespace sonomorph::cli
