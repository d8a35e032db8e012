#include "app/cli/commands/RenderJob.h"

#include "app/cli/commands/RenderOptions.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/base/Cancelled.h"
#include "core/base/system/Console.h"
#include "core/base/system/Paths.h"
#include "core/media/metadata/SplitSets.h"
#include "core/media/rendering/Render.h"
#include "db/engine/Clips.h"
#include "db/scan/workers/AnalysisPool.h"
#include "db/store/sounds/Paths.h"

#include <set>

namespace sonomorph::cli {

/// A file that was named, and its events once they are known.
struct NamedSound {
    rendering::NamedClip clip;
    std::optional<Result<std::vector<analysis::Part>>> events;
    double durationS = 0; ///< set together with `events`
};

namespace {

/// The library's edits and events, if the file is in it, as they apply to the file as it is now.
Result<NamedSound> lookUp(db::Engine& library, const audio::SoundFiles& files) {
    const Result<std::shared_ptr<const db::SoundVersion>> version =
        library.read(db::currentVersionAt, files.path);
    if (!version) {
        return version.failure();
    }
    const db::SoundVersion* sound = version->get();
    return sound == nullptr
               ? NamedSound{{{files}}}
               : NamedSound{{{files}, 0, sound->whole.fields}, sound->events, sound->durationS};
}

void findEvents(std::vector<NamedSound>& sounds) {
    std::vector<NamedSound*> unknown;
    for (NamedSound& sound : sounds) {
        if (!sound.events) {
            unknown.push_back(&sound);
        }
    }
    db::analyseInWorkers(
        unknown.size(),
        [&](std::size_t place) { return db::AnalysisJob{unknown[place]->clip.files.path}; },
        [&](std::size_t place, const db::JobResult& result) {
            if (result.analysis) {
                unknown[place]->events = result.analysis->events;
                unknown[place]->durationS = result.analysis->durationS;
            } else {
                unknown[place]->events = result.analysis.failure();
            }
        });
}

Json renderedJson(const rendering::NamedClip& clip, const rendering::Rendered& rendered) {
    Json record = Json::object()
                      .addPath(rendered.path)
                      .add("source", system::textOf(clip.files.path))
                      .add("start_s", rendered.span.startS)
                      .add("end_s", rendered.span.endS)
                      .add("gain_db", rendered.gainDb)
                      .add("peak_dbfs", rendered.peakDbfs)
                      .add("would_clip", rendered.wouldClip);
    if (!clip.files.split.empty()) {
        record.add("split_files", pathsJson(clip.files.split));
    }
    return rendered.warning.empty() ? record : record.add("warning", rendered.warning);
}

} // namespace

RenderJob::RenderJob(const Arguments& arguments)
    : arguments_(arguments), recipe_(recipeOf(arguments)) {}

void RenderJob::addFiles(std::span<const std::string> files) {
    if (arguments_.has("library") && !libraryExists(arguments_)) {
        printWarning("there is no library " + libraryFileOf(arguments_).string() +
                     ", so none of your edits are used");
    }
    db::Engine library =
        libraryExists(arguments_) ? readLibrary(arguments_) : db::Engine("", db::Engine::Use::Read);
    metadata::SplitFinder finder;
    std::set<std::filesystem::path> named;
    std::ranges::transform(files, std::inserter(named, named.end()), db::absolutePath);
    std::set<std::filesystem::path> taken;
    std::vector<NamedSound> sounds;
    for (const std::string& file : files) {
        audio::SoundFiles own = db::absolutePath(file);
        own = arguments_.has("alone") ? own : finder.filesOf(own.path);
        // If several files of a split set are named, the first in channel order gives the events.
        const auto first =
            std::ranges::find_if(own.split, [&](const auto& path) { return named.contains(path); });
        own.path = first == own.split.end() ? own.path : *first;
        if (own.split.empty() || taken.insert(own.path).second) {
            Result<NamedSound> sound = lookUp(library, own);
            sound ? sounds.push_back(std::move(*sound)) : fail(own.path, sound.failure().reason);
        }
    }
    addAll(std::move(sounds));
}

void RenderJob::addAll(std::vector<NamedSound> sounds) {
    const bool softensCuts = arguments_.has("soft-cuts");
    const bool needsEvents = arguments_.has("event") || arguments_.has("each-event") || softensCuts;
    if (needsEvents) {
        findEvents(sounds);
    }
    for (const NamedSound& sound : sounds) {
        if (needsEvents && !*sound.events) {
            fail(sound.clip.files.path, sound.events->failure().reason);
            continue;
        }
        for (const rendering::NamedClip& clip : partsOf(
                 sound.clip, needsEvents ? **sound.events : std::span<const analysis::Part>())) {
            clips_.push_back(softensCuts ? db::withSoftCuts(clip, sound.durationS) : clip);
        }
    }
}

void RenderJob::addCollection(const std::string& name) {
    db::Engine library = readLibrary(arguments_);
    std::optional<db::ClipChoice> choice =
        library.read(db::clipsIn, name, !arguments_.has("alone"));
    if (!choice) {
        throw UsageError("there is no collection '" + name + "'; 'collection list' shows them");
    }
    std::vector<NamedSound> sounds;
    choice->refresh();
    for (const db::FileProblem& problem : choice->refused) {
        fail(problem.path, problem.reason);
    }
    for (rendering::NamedClip& clip : choice->asChosen()) {
        const db::SoundVersion& sound = *choice->chosen[sounds.size()].sound;
        sounds.push_back({std::move(clip), sound.events, sound.durationS});
    }
    addAll(std::move(sounds));
}

std::vector<rendering::NamedClip> RenderJob::partsOf(rendering::NamedClip clip,
                                                     std::span<const analysis::Part> events) {
    // A clip with a span is a single event from a collection, and is not split further.
    if (clip.span) {
        return {clip};
    }
    if (arguments_.has("each-event")) {
        return db::takesOf(clip, events);
    }
    clip.span = arguments_.region("region");
    clip.take = arguments_.count("event", 1).value_or(0);
    if (clip.take > events.size()) {
        fail(clip.files.path, "there is no event " + std::to_string(clip.take) + "; it has " +
                                  std::to_string(events.size()));
        return {};
    }
    clip.span = clip.take > 0 ? events[clip.take - 1].span : clip.span;
    return {clip};
}

void RenderJob::fail(const std::filesystem::path& source, const std::string& reason) {
    hasFailed_ = true;
    if (arguments_.json()) {
        printJson(failureJson(source, reason).add("source", system::textOf(source)));
    }
    printWarning(source.string() + ": " + reason);
}

std::vector<std::filesystem::path> RenderJob::run(const std::filesystem::path& folder,
                                                  bool reusesSources) {
    std::vector<std::filesystem::path> files;
    std::atomic<bool> isInterrupted = false;
    const system::InterruptGuard guard(isInterrupted);
    const auto report = [&](std::size_t place, const Result<rendering::Rendered>& result) {
        const rendering::NamedClip& clip = clips_[place];
        showProgress("");
        if (!result) {
            fail(clip.files.path, result.failure().reason);
            return;
        }
        files.push_back(result->path);
        arguments_.json() ? printJson(renderedJson(clip, *result))
                          : printLine(system::textOf(result->path));
        flushOutput();
        if (!result->warning.empty()) {
            printWarning(result->path.filename().string() + ": " + result->warning);
        }
        showProgress("rendered " + std::to_string(place + 1) + " of " +
                     std::to_string(clips_.size()));
    };
    try {
        rendering::renderClips(clips_, recipe_, folder,
                               {report, [&] { return !isInterrupted; }, reusesSources});
    } catch (const Cancelled&) {
        guard.passOn();
        throw;
    }
    showProgress("");
    return files;
}

} // namespace sonomorph::cli
