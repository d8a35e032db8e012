#include "app/cli/commands/Commands.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/analysis/Analyse.h"
#include "core/analysis/descriptors/Catalogue.h"
#include "core/analysis/morphology/NoteName.h"
#include "core/base/text/NearestName.h"
#include "core/base/text/Numbers.h"
#include "db/scan/workers/AnalysisPool.h"
#include "db/store/sounds/Paths.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "core/base/system/Paths.h"

namespace sonomorph::cli {
namespace {

namespace fs = std::filesystem;

/// Five significant digits; "-" for none.
std::string valueText(float value) {
    std::array<char, 32> text{};
    char* end = std::to_chars(text.begin(), text.end(), value, std::chars_format::general, 5).ptr;
    return std::isnan(value) ? "-" : std::string(text.data(), end);
}

std::string detailText(const morphology::Shape& shape, morphology::Profile profile) {
    if (profile == morphology::Profile::Dynamic && shape.changeDb) {
        return text::formatFixed(*shape.changeDb, 0) + " dB";
    }
    if (profile == morphology::Profile::Melodic && shape.changeSemitones) {
        return text::formatFixed(*shape.changeSemitones, 1) + " semitones";
    }
    if (profile == morphology::Profile::Iteration && shape.periodS) {
        return "every " + text::formatFixed(*shape.periodS, 3) + " s";
    }
    if (profile == morphology::Profile::Attack && shape.attackS) {
        return text::formatFixed(1000 * *shape.attackS, 0) + " ms";
    }
    if (profile == morphology::Profile::Pitch && shape.noteMidi) {
        return morphology::noteName(static_cast<int>(std::lround(*shape.noteMidi)));
    }
    return "";
}

void printEvents(std::span<const analysis::Part> events) {
    TextTable table({"event", "start_s", "end_s", "gesture", "dynamic", "melodic", "iteration"});
    for (std::size_t index = 0; index < events.size(); ++index) {
        const analysis::Part& event = events[index];
        table.addRow({std::to_string(index + 1), text::formatFixed(event.span.startS, 2),
                      text::formatFixed(event.span.endS, 2),
                      classText(event.shape, morphology::Profile::Gesture),
                      classText(event.shape, morphology::Profile::Dynamic),
                      classText(event.shape, morphology::Profile::Melodic),
                      classText(event.shape, morphology::Profile::Iteration)});
    }
    printLine("");
    table.print();
}

/// Without `all`, prints only peak, loudness and the means of descriptors that have quantiles.
void printDescriptors(std::span<const float> values, bool all) {
    TextTable table({"descriptor", "value"});
    const std::span<const descriptors::SummaryKey> keys = descriptors::summaryKeys();
    for (std::size_t index = 0; index < keys.size(); ++index) {
        const descriptors::SummaryKey& key = keys[index];
        if (all || (key.descriptor->hasQuantiles && key.statistic == "mean") ||
            key.name == "peak_dbfs" || key.name == "loudness_lufs") {
            table.addRow({key.name, valueText(values[index])});
        }
    }
    printLine("");
    table.print();
}

void printForPeople(const fs::path& path, const analysis::Analysis& analysis, bool all) {
    TextTable facts;
    facts.addRow({"path", system::textOf(path)});
    facts.addRow({"format", analysis.format.name + ", " +
                                std::to_string(analysis.format.sampleRateHz) + " Hz, " +
                                std::to_string(analysis.format.channels) + " ch, " +
                                text::formatFixed(analysis.durationS, 2) + " s"});
    for (const auto& [name, text] : analysis.metadata.fields) {
        facts.addRow({name, text});
    }
    facts.print();

    TextTable profiles({"profile", "class", "confidence", "strength", ""});
    const morphology::Shape& shape = analysis.whole.shape;
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        if (const std::optional<morphology::Verdict>& verdict = shape.verdicts[info.profile]) {
            profiles.addRow({std::string(info.name), classText(shape, info.profile),
                             text::formatFixed(verdict->confidence, 2),
                             text::formatFixed(verdict->strength, 2),
                             detailText(shape, info.profile)});
        }
    }
    printLine("");
    if (analysis.events.empty()) {
        printLine("Silent: no profile.");
    } else {
        profiles.print();
        const morphology::Timing& timing = *shape.timing;
        printLine("\nOnset " + text::formatFixed(timing.onsetS, 2) +
                  (timing.peakS ? ", peak " + text::formatFixed(*timing.peakS, 2) : "") +
                  ", release " + text::formatFixed(timing.releaseS, 2) + ", end " +
                  text::formatFixed(timing.endS, 2) + " s");
    }
    if (analysis.events.size() > 1) {
        printEvents(analysis.events);
    }
    printDescriptors(analysis.descriptors, all);
}

/// The frame descriptors that --descriptors names. The default is all for JSON, a few for a table.
std::vector<const descriptors::Descriptor*> chosenColumns(const Arguments& arguments) {
    std::vector<const descriptors::Descriptor*> columns;
    std::vector<std::string_view> names;
    for (const descriptors::Descriptor& descriptor : descriptors::catalogue()) {
        if (descriptor.scope == descriptors::Scope::Frame) {
            names.push_back(descriptor.name);
            if (!arguments.has("descriptors") &&
                (arguments.json() || arguments.has("all") || descriptor.hasQuantiles)) {
                columns.push_back(&descriptor);
            }
        }
    }
    const std::string list = arguments.value("descriptors").value_or("");
    for (std::size_t first = 0; first < list.size();) {
        const std::size_t end = std::min(list.find(',', first), list.size());
        const std::string name = list.substr(first, end - first);
        if (std::ranges::count(names, name) == 0) {
            throw UsageError("\"" + name + "\" is no frame descriptor; did you mean " +
                             std::string(text::nearestName(name, names)) + "?");
        }
        columns.push_back(descriptors::findDescriptor(name));
        first = end + 1;
    }
    return columns;
}

/// Streams the frames, so that the output is not held in memory however long the file is.
Result<analysis::Analysis> printFrames(const db::AnalysisJob& job,
                                       std::span<const descriptors::Descriptor* const> columns,
                                       bool asJson) {
    const auto cell = [](std::string text, std::size_t heading) -> std::string {
        return text.insert(0, std::max<std::size_t>(heading, 11) + 2 - text.size(), ' ');
    };
    bool hasHeading = asJson;
    analysis::AnalysisOptions options{job.region, job.normalise, job.temperedDivision};
    options.onFrame = [&](double timeS, std::span<const float> values) {
        if (asJson) {
            Json record = Json::object().addPath(job.path).add("time_s", timeS);
            for (const descriptors::Descriptor* column : columns) {
                record.add(column->name, values[column->slot]);
            }
            printJson(record);
            return;
        }
        std::string heading = cell("time_s", 0);
        std::string line = cell(text::formatFixed(timeS, 2), 0);
        for (const descriptors::Descriptor* column : columns) {
            heading += cell(column->name, column->name.size());
            line += cell(valueText(values[column->slot]), column->name.size());
        }
        if (!std::exchange(hasHeading, true)) {
            printLine(heading);
        }
        printLine(line);
    };
    return analysis::analyseFile(job.path, options);
}

Json tracksJson(const analysis::Part& part) {
    if (!part.tracks) {
        return {};
    }
    const auto curve = [&part](morphology::Track track, const auto& valueOf) {
        Json values = Json::array();
        for (const std::uint8_t value : (*part.tracks)[track]) {
            values.append(valueOf(value));
        }
        return values;
    };
    const auto hzOf = [](std::uint8_t value) {
        return value > 0 ? std::round(morphology::PartTracks::hzOf(value)) : NAN;
    };
    return Json::object()
        .add("level_db", curve(morphology::Track::Level, &morphology::PartTracks::levelDbOf))
        .add("pitch_hz", curve(morphology::Track::Pitch, hzOf))
        .add("brightness_hz", curve(morphology::Track::Brightness, hzOf));
}

ExitCode performDescribe(const Arguments& arguments) {
    if (arguments.has("tracks") && (!arguments.json() || arguments.has("frames"))) {
        throw UsageError("--tracks adds to the record of --json; add --json, without --frames");
    }
    if (arguments.has("descriptors") && !arguments.has("frames")) {
        throw UsageError("--descriptors picks the columns of --frames; add --frames");
    }
    const db::AnalysisJob settings{
        {},
        arguments.region("region"),
        arguments.has("normalise"),
        static_cast<float>(arguments.number("division", 0.01, 1).value_or(1))};
    const auto jobAt = [&](std::size_t index) -> db::AnalysisJob {
        db::AnalysisJob job = settings;
        job.path = db::absolutePath(arguments.operands()[index]);
        return job;
    };
    ExitCode code = ExitCode::Done;
    const auto report = [&](std::size_t index, const Result<analysis::Analysis>& analysis) {
        const fs::path path = jobAt(index).path;
        if (!analysis) {
            code = ExitCode::SomeFilesFailed;
            printWarning(path.string() + ": " + analysis.failure().reason);
        } else if (!analysis->warning.empty()) {
            printWarning(path.string() + ": " + analysis->warning);
        }
        if (!analysis && arguments.json()) {
            printJson(failureJson(path, analysis.failure().reason));
        } else if (analysis && !arguments.has("frames") && arguments.json()) {
            Json record = analysisJson(path, *analysis);
            printJson(arguments.has("tracks") ? record.add("tracks", tracksJson(analysis->whole))
                                              : record);
        } else if (analysis && !arguments.has("frames")) {
            printForPeople(path, *analysis, arguments.has("all"));
        }
        if (analysis && !arguments.json() && index + 1 < arguments.operands().size()) {
            printLine("");
        }
        flushOutput();
    };

    if (arguments.has("frames")) {
        const std::vector<const descriptors::Descriptor*> columns = chosenColumns(arguments);
        for (std::size_t index = 0; index < arguments.operands().size(); ++index) {
            report(index, printFrames(jobAt(index), columns, arguments.json()));
        }
    } else {
        db::analyseInWorkers(
            arguments.operands().size(), jobAt,
            [&](std::size_t index, const db::JobResult& result) { report(index, result.analysis); },
            {.jobs = jobsOf(arguments)});
    }
    return code;
}

} // namespace

Command describeCommand() {
    return {
        "describe",
        "FILE...",
        "Analyse files, without a library",
        "describe riser.wav --json",
        {{"all", "", "Show every descriptor in the table, as --json does"},
         {"tracks", "", "With --json, add the curves of level, pitch and brightness"},
         {"frames", "", "Print the frame descriptors every 20 ms instead"},
         {"descriptors", "NAME,...", "With --frames, only these"},
         {"region", "START:END", "Analyse only these seconds"},
         {"normalise", "", "Scale each sound to a peak of 1 first"},
         {"division", "SEMITONES", "The grid of the virtual fundamental; 0.5 gives quarter-tones"},
         jobsOption()},
        performDescribe};
}

} // namespace sonomorph::cli
