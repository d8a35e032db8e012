#include "app/cli/commands/Commands.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/Output.h"
#include "app/cli/live/LiveRun.h"
#include "app/cli/live/PipedInput.h"
#include "core/analysis/live/Microphone.h"
#include "core/base/system/StandardStreams.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/NearestName.h"

namespace sonomorph::cli {
namespace {

constexpr unsigned defaultPeakCount = 8;

live::LiveRecord liveRecordOf(const Arguments& arguments) {
    const std::vector<std::string_view> known = live::LiveRecord::knownNames();
    const std::optional<std::string> list = arguments.value("descriptors");
    std::vector<std::string_view> names;
    if (!list) {
        names = live::LiveRecord::defaultNames();
    } else if (*list == "all") {
        names = known;
    } else {
        for (const std::string_view word : text::split(*list, ',')) {
            const std::string_view name = text::trimmed(word);
            if (std::ranges::count(known, name) == 0) {
                throw UsageError("\"" + std::string(name) +
                                 "\" is no frame descriptor; did you mean " +
                                 std::string(text::nearestName(name, known)) + "?");
            }
            if (std::ranges::count(names, name) == 0) {
                names.push_back(name);
            }
        }
    }
    return {names, arguments.count("peaks", 1, descriptors::PeakPicker::strongCapacity)
                       .value_or(defaultPeakCount)};
}

live::LiveSettings liveSettingsOf(const Arguments& arguments, descriptors::FrameStages stages) {
    const auto samplesOf = [&](std::string_view option, double leastMs, std::size_t otherwise) {
        const std::optional<double> ms = arguments.number(option, leastMs, 1000);
        return ms ? static_cast<std::size_t>(std::lround(*ms * dsp::analysisRateHz / 1000))
                  : otherwise;
    };
    live::LiveSettings settings;
    descriptors::FrameSettings& frame = settings.frame;
    settings.inputRateHz =
        static_cast<int>(arguments.count("rate", 4000, 768'000).value_or(dsp::analysisRateHz));
    frame.windowSamples = samplesOf("window", 10, descriptors::frameSamples);
    frame.rolloffShare =
        static_cast<float>(arguments.number("rolloff", 0.01, 1).value_or(frame.rolloffShare));
    frame.temperedDivision =
        static_cast<float>(arguments.number("division", 0.01, 1).value_or(frame.temperedDivision));
    frame.stages = stages;
    settings.hop = samplesOf("hop", 1, std::min(descriptors::hopSamples, frame.windowSamples));
    if (settings.hop > frame.windowSamples) {
        throw UsageError("--hop is longer than the window, which would skip audio; raise --window");
    }
    return settings;
}

LiveOutputs liveOutputsOf(const Arguments& arguments) {
    LiveOutputs outputs{arguments.json() ? LivePrinting::Json : LivePrinting::Table};
    if (const std::optional<std::string> target = arguments.value("osc")) {
        Result<live::OscSender> sender = live::OscSender::to(*target);
        if (!sender) {
            throw UsageError("--osc " + sender.failure().reason);
        }
        outputs.osc = std::move(*sender);
    }
    if (arguments.has("quiet")) {
        if (!outputs.osc) {
            throw UsageError("with --quiet the frames go nowhere; add --osc HOST:PORT");
        }
        outputs.printing = LivePrinting::Nothing;
    }
    return outputs;
}

void printInputDevices(bool asJson) {
    TextTable table({"name", "kind", "description"});
    const std::vector<live::InputDevice> devices = orFail(live::listInputDevices());
    for (const auto& [name, description, isMonitor, isDefault, isUnplugged] : devices) {
        const char* kind = isMonitor ? "monitor" : "input";
        asJson ? printJson(Json::object()
                               .add("name", name)
                               .add("kind", kind)
                               .add("description", description))
               : table.addRow({name, kind, description});
    }
    if (devices.empty()) {
        printWarning("the sound server has no inputs");
    } else if (!asJson) {
        table.print();
    }
}

void checkLiveSource(const Arguments& arguments) {
    const std::optional<std::string> input = arguments.value("input");
    if (input && *input != "-") {
        throw UsageError(
            "--input takes only -, for standard input; for a file use describe --frames, "
            "and for a microphone --device");
    }
    if (input && arguments.has("device")) {
        throw UsageError("--input and --device both name the source; leave one");
    }
    if (input && system::inputIsTerminal()) {
        throw UsageError("--input - reads raw floats, not a terminal; pipe audio into it");
    }
}

ExitCode runLive(const Arguments& arguments) {
    if (arguments.has("list-devices")) {
        printInputDevices(arguments.json());
        return ExitCode::Done;
    }
    checkLiveSource(arguments);
    live::LiveRecord record = liveRecordOf(arguments);
    live::LiveSettings settings = liveSettingsOf(arguments, record.stages());
    LiveOutputs outputs = liveOutputsOf(arguments);
    std::optional<Failure> failure;
    if (arguments.has("input")) {
        PipedInput input;
        failure = LiveRun(settings, std::move(record), std::move(outputs), LiveRun::Source::Pipe)
                      .run(input);
        if (input.hasEnded() && input.strayBytes() > 0) {
            printWarning("the input ended inside a sample; it must be raw 32-bit floats");
        }
    } else {
        settings.inputRateHz = dsp::analysisRateHz;
        LiveRun live(settings, std::move(record), std::move(outputs), LiveRun::Source::Device);
        failure = live.run(
            *orFail(live::openMicrophone(arguments.value("device").value_or(""),
                                         std::min(settings.hop, descriptors::hopSamples) / 2)));
    }
    if (failure) {
        throw UsageError(failure->reason);
    }
    return ExitCode::Done;
}

} // namespace

Command liveCommand() {
    return {
        "live",
        "",
        "Describe the microphone or a pipe frame by frame, as text or OSC",
        "live --descriptors loudness,f0_hz --osc 127.0.0.1:9000",
        {{"device", "NAME", "This input, in place of the system's default"},
         {"list-devices", "", "List the inputs"},
         {"input", "-", "Read mono 32-bit floats from standard input"},
         {"rate", "HZ", "Their sample rate; by default 44100"},
         {"descriptors", "NAME,...", "These frame descriptors, or all"},
         {"window", "MS", "The length of a frame; by default 60"},
         {"hop", "MS", "The time between frames; by default 20"},
         {"rolloff", "SHARE", "The share of the power below the roll-off; by default 0.95"},
         {"division", "SEMITONES", "The grid of the virtual fundamental; 0.5 gives quarter-tones"},
         {"peaks", "N", "How many spectral peaks at most; by default 8"},
         {"osc", "HOST:PORT", "Also send each frame as an OSC bundle, over UDP"},
         {"quiet", "", "With --osc, print nothing"}},
        runLive};
}

} // namespace sonomorph::cli
