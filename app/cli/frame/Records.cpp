#include "app/cli/frame/Records.h"

#include "app/cli/frame/Output.h"
#include "core/descriptors/Catalogue.h"
#include "core/morphology/NoteName.h"

#include <cmath>

namespace sonomorph {
namespace {

void addMeasures(Json& entry, Profile profile, const Shape& shape) {
    if (profile == Profile::Iteration) {
        entry.add("period_s", shape.periodS);
        entry.add("element_start_s", shape.element ? Json(shape.element->startS) : Json());
        entry.add("element_end_s", shape.element ? Json(shape.element->endS) : Json());
    } else if (profile == Profile::Attack) {
        entry.add("time_s", shape.attackS);
    } else if (profile == Profile::Pitch) {
        entry.add("note", shape.noteMidi
                              ? Json(noteName(static_cast<int>(std::lround(*shape.noteMidi))))
                              : Json());
        entry.add("midi", shape.noteMidi);
    }
}

Json spanJson(double startS, double endS) {
    return Json::object().add("start_s", startS).add("end_s", endS);
}

} // namespace

Json profileJson(const Shape& shape) {
    Json profiles = Json::object();
    for (const ProfileInfo& info : allProfiles()) {
        const std::optional<Verdict>& verdict = shape.verdicts[info.profile];
        Json entry = Json::object();
        entry.add("class", verdict ? Json(info.classes[verdict->classIndex].name) : Json());
        entry.add("confidence", verdict ? Json(verdict->confidence) : Json());
        addMeasures(entry, info.profile, shape);
        profiles.add(info.name, entry);
    }
    return profiles;
}

Json analysisJson(const std::filesystem::path& path, const Analysis& analysis) {
    Json events = Json::array();
    for (const Part& event : analysis.events) {
        events.append(
            spanJson(event.span.startS, event.span.endS).add("profile", profileJson(event.shape)));
    }
    Json descriptors = Json::object();
    for (std::size_t index = 0; index < analysis.descriptors.size(); ++index) {
        descriptors.add(summaryKeys()[index].name, analysis.descriptors[index]);
    }
    Json metadata = Json::object();
    for (const auto& [name, value] : analysis.metadata.fields) {
        metadata.add(name, value);
    }
    Json markers = Json::array();
    for (const Marker& marker : analysis.metadata.markers) {
        markers.append(spanJson(marker.startS, marker.endS).add("label", marker.label));
    }
    const AudioFormat& format = analysis.format;
    return Json::object()
        .addPath(path)
        .add("duration_s", analysis.durationS)
        .add("sample_rate", format.sampleRateHz)
        .add("channels", format.channels)
        .add("format", format.name)
        .add("bit_depth", format.bitDepth > 0 ? Json(format.bitDepth) : Json())
        .add("warning", analysis.warning.empty() ? Json() : Json(analysis.warning))
        .add("profile", profileJson(analysis.whole.shape))
        .add("events", events)
        .add("descriptors", descriptors)
        .add("metadata", metadata)
        .add("markers", markers);
}

void addAnnotations(Json& record, const Annotations& annotations) {
    record.add("tags", Json::array(annotations.tags))
        .add("collections", Json::array(annotations.collections))
        .add("rating", annotations.rating > 0 ? Json(annotations.rating) : Json())
        .add("favourite", annotations.favourite)
        .add("refused_tags", Json::array(annotations.refusedTags));
}

Json failureJson(const std::filesystem::path& path, std::string_view reason) {
    return Json::object().addPath(path).add("error", reason);
}

std::string classText(const Shape& shape, Profile profile) {
    const std::optional<Verdict>& verdict = shape.verdicts[profile];
    return std::string(verdict ? infoOf(profile).classes[verdict->classIndex].name : "-");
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

} // namespace sonomorph
