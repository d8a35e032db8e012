#include "app/cli/frame/Records.h"

#include "app/cli/frame/Output.h"
#include "core/analysis/descriptors/Catalogue.h"
#include "core/analysis/morphology/NoteName.h"
#include "core/base/system/Paths.h"

#include <cmath>

namespace sonomorph::cli {
namespace {

void addMeasures(Json& entry, morphology::Profile profile, const morphology::Shape& shape) {
    if (profile == morphology::Profile::Dynamic) {
        entry.add("change_db", shape.changeDb);
    } else if (profile == morphology::Profile::Melodic) {
        entry.add("change_semitones", shape.changeSemitones);
    } else if (profile == morphology::Profile::Iteration) {
        entry.add("period_s", shape.periodS);
        entry.add("element_start_s", shape.element ? Json(shape.element->startS) : Json());
        entry.add("element_end_s", shape.element ? Json(shape.element->endS) : Json());
    } else if (profile == morphology::Profile::Attack) {
        entry.add("time_s", shape.attackS);
    } else if (profile == morphology::Profile::Pitch) {
        entry.add("note",
                  shape.noteMidi
                      ? Json(morphology::noteName(static_cast<int>(std::lround(*shape.noteMidi))))
                      : Json());
        entry.add("midi", shape.noteMidi);
    }
}

Json spanJson(double startS, double endS) {
    return Json::object().add("start_s", startS).add("end_s", endS);
}

} // namespace

Json profileJson(const morphology::Shape& shape) {
    Json profiles = Json::object();
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        const std::optional<morphology::Verdict>& verdict = shape.verdicts[info.profile];
        Json entry = Json::object();
        entry.add("class", verdict ? Json(info.classes[verdict->classIndex].name) : Json());
        entry.add("confidence", verdict ? Json(verdict->confidence) : Json());
        entry.add("strength", verdict ? Json(verdict->strength) : Json());
        Json chances = Json::object();
        for (std::size_t index = 0; index < info.classes.size(); ++index) {
            chances.add(info.classes[index].name,
                        std::round(1000.0 * shape.chances[info.profile][index]) / 1000);
        }
        entry.add("chances",
                  shape.chances[info.profile] == morphology::Chances() ? Json() : chances);
        addMeasures(entry, info.profile, shape);
        profiles.add(info.name, entry);
    }
    return profiles;
}

Json timingJson(const morphology::Shape& shape) {
    const std::optional<morphology::Timing>& timing = shape.timing;
    return timing ? Json::object()
                        .add("onset_s", timing->onsetS)
                        .add("peak_s", timing->peakS)
                        .add("release_s", timing->releaseS)
                        .add("end_s", timing->endS)
                  : Json();
}

Json eventJson(const analysis::Part& event) {
    return spanJson(event.span.startS, event.span.endS)
        .add("role", analysis::roleNames[static_cast<std::size_t>(event.role)])
        .add("timing", timingJson(event.shape))
        .add("profile", profileJson(event.shape));
}

Json analysisJson(const std::filesystem::path& path, const analysis::Analysis& analysis,
                  const std::map<db::PartNumber, db::Annotations>* eventAnnotations) {
    Json events = Json::array();
    for (const analysis::Part& event : analysis.events) {
        Json entry = eventJson(event);
        if (eventAnnotations != nullptr) {
            const auto found = eventAnnotations->find(
                static_cast<db::PartNumber>(&event - analysis.events.data() + 1));
            addEventAnnotations(entry, found != eventAnnotations->end() ? found->second
                                                                        : db::Annotations());
        }
        events.append(entry);
    }
    Json descriptors = Json::object();
    for (std::size_t index = 0; index < analysis.descriptors.size(); ++index) {
        descriptors.add(descriptors::summaryKeys()[index].name, analysis.descriptors[index]);
    }
    Json metadata = Json::object();
    for (const auto& [name, value] : analysis.metadata.fields) {
        metadata.add(name, value);
    }
    Json markers = Json::array();
    for (const metadata::Marker& marker : analysis.metadata.markers) {
        markers.append(spanJson(marker.startS, marker.endS).add("label", marker.label));
    }
    const audio::AudioFormat& format = analysis.format;
    return Json::object()
        .addPath(path)
        .add("duration_s", analysis.durationS)
        .add("sample_rate", format.sampleRateHz)
        .add("channels", format.channels)
        .add("format", format.name)
        .add("bit_depth", format.bitDepth > 0 ? Json(format.bitDepth) : Json())
        .add("warning", analysis.warning.empty() ? Json() : Json(analysis.warning))
        .add("timing", timingJson(analysis.whole.shape))
        .add("profile", profileJson(analysis.whole.shape))
        .add("events", events)
        .add("descriptors", descriptors)
        .add("metadata", metadata)
        .add("markers", markers);
}

void addEventAnnotations(Json& record, const db::Annotations& annotations) {
    record.add("tags", Json::array(annotations.tags))
        .add("collections", Json::array(annotations.collections))
        .add("rating", annotations.rating > 0 ? Json(annotations.rating) : Json())
        .add("favourite", annotations.favourite);
}

void addAnnotations(Json& record, const db::Annotations& annotations) {
    addEventAnnotations(record, annotations);
    record.add("refused_tags", Json::array(annotations.refusedTags));
}

Json pathsJson(std::span<const std::filesystem::path> paths) {
    Json list = Json::array();
    for (const std::filesystem::path& path : paths) {
        list.append(system::textOf(path));
    }
    return list;
}

Json failureJson(const std::filesystem::path& path, std::string_view reason) {
    return Json::object().addPath(path).add("error", reason);
}

std::string classText(const morphology::Shape& shape, morphology::Profile profile) {
    const std::optional<morphology::Verdict>& verdict = shape.verdicts[profile];
    return std::string(verdict ? morphology::infoOf(profile).classes[verdict->classIndex].name
                               : "-");
}

void addFact(Json& record, const db::StatedFact& said) {
    const db::FactRow row = db::rowOf(said.fact);
    record.add("kind", row.kind)
        .add("name", said.fact.name.empty() ? Json() : Json(said.fact.name))
        .add("value", said.isRemoval ? Json() : Json(row.value))
        .add("at_s", row.atS);
}

void printConflicts(std::span<const db::Conflict> conflicts, std::size_t total) {
    constexpr std::size_t mostPrinted = 100;
    const std::size_t printed = std::min(conflicts.size(), mostPrinted);
    for (const db::Conflict& conflict : conflicts.first(printed)) {
        printWarning("conflict: " + db::wordsFor(conflict));
    }
    if (total > 0) {
        printWarning((total > printed ? "and " + std::to_string(total - printed) + " more; " : "") +
                     "what lost stays in the history, and 'history --sound FILE' shows it");
    }
}

void warnOfAside(std::size_t facts) {
    if (facts > 0) {
        printWarning("set aside until a file has their audio: " + std::to_string(facts) +
                     " of your tags, ratings and the like; 'aside list' shows them");
    }
}

void printCounts(const Arguments& arguments,
                 const std::vector<std::pair<std::string, std::size_t>>& counts) {
    Json record = Json::object();
    TextTable table;
    for (const auto& [name, count] : counts) {
        record.add(name, count);
        table.addRow({name, std::to_string(count)});
    }
    arguments.json() ? printJson(record) : table.print();
}

} // namespace sonomorph::cli
