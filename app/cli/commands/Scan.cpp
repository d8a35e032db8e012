#include "db/scan/Scan.h"

#include "app/cli/commands/Commands.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/base/system/Console.h"
#include "core/base/text/Ascii.h"
#include "db/store/sounds/Folders.h"

#include <cmath>

namespace sonomorph::cli {
namespace {

db::Shard shardOf(const Arguments& arguments) {
    const std::string text = arguments.value("shard").value_or("1/1");
    const std::vector<std::string_view> words = text::split(text, '/');
    const std::uint64_t number = text::parseWhole(words.front()).value_or(0);
    const std::uint64_t count = text::parseWhole(words.back()).value_or(0);
    if (words.size() != 2 || number < 1 || number > count || count > 1'000'000) {
        throw UsageError("--shard takes K/N with K from 1 to N, such as 2/8, not '" + text + "'");
    }
    return {static_cast<unsigned>(number), static_cast<unsigned>(count)};
}

std::string timeText(double seconds) {
    if (seconds < 90) {
        return std::to_string(std::lround(std::ceil(seconds))) + " s";
    }
    const long minutes = std::lround(seconds / 60);
    return (minutes >= 60 ? std::to_string(minutes / 60) + " h " : "") +
           std::to_string(minutes % 60) + " min";
}

std::string progressText(const db::ScanProgress& progress) {
    const std::string done = std::to_string(progress.done);
    switch (progress.phase) {
    case db::ScanPhase::Waiting:
        return "Waiting for another scan of this library";
    case db::ScanPhase::Listing:
        return "Listing files: " + done;
    case db::ScanPhase::Matching:
        return "Looking for moved files: " + done;
    case db::ScanPhase::Grouping:
        return "Looking for duplicates";
    case db::ScanPhase::Analysing:
    case db::ScanPhase::Embedding:
        break;
    }
    return (progress.phase == db::ScanPhase::Embedding ? "Listening to " : "Analysing ") + done +
           " of " + std::to_string(progress.total) +
           (progress.secondsLeft ? ", " + timeText(*progress.secondsLeft) + " left" : "");
}

/// Checks the folders first, so that a scan that cannot succeed creates no library.
db::Engine::Use useFor(const Arguments& arguments) {
    if (arguments.operands().empty()) {
        return db::Engine::Use::Write;
    }
    for (const std::string& folder : arguments.operands()) {
        if (const std::optional<Failure> failure = db::whyNoFolder(folder);
            failure && !libraryExists(arguments)) {
            throw UsageError(failure->reason);
        }
    }
    return db::Engine::Use::Create;
}

void warnOfArchives(std::span<const std::filesystem::path> archives) {
    constexpr std::size_t mostNamed = 5;
    for (const std::filesystem::path& archive :
         archives.first(std::min(archives.size(), mostNamed))) {
        printWarning(archive.string() + ": an archive; unpack it for its sounds to be found");
    }
    if (archives.size() > mostNamed) {
        printWarning("so are " + std::to_string(archives.size() - mostNamed) + " more");
    }
}

ExitCode performScan(const Arguments& arguments) {
    db::ScanControl control;
    db::ScanOptions options;
    options.folders.assign(arguments.operands().begin(), arguments.operands().end());
    options.jobs = jobsOf(arguments);
    options.retryFailed = arguments.has("retry");
    options.embeds = !arguments.has("no-listen");
    options.shard = shardOf(arguments);
    options.control = &control;
    options.onProgress = [](const db::ScanProgress& progress) {
        showProgress(progressText(progress));
    };
    options.onProblem = [](const db::FileProblem& problem) {
        printWarning(problem.path.string() + ": " + problem.reason);
    };
    db::Engine library = editLibrary(arguments, useFor(arguments));
    if (options.folders.empty() && library.read(db::listFolders).empty()) {
        printWarning("the library has no folders yet; add one with: sonomorph-cli scan FOLDER");
    }

    const system::InterruptGuard guard(control.cancelled);
    const db::ScanSummary summary = orFail(library.scan(options));
    showProgress({});
    const db::ScanCounts& counts = summary.counts;
    if (summary.cancelled) {
        printWarning("stopped; what was analysed is kept, and the next scan goes on from there");
    } else if (counts.failed > 0) {
        printWarning("'status --list failed' shows the files that cannot be read, and "
                     "'scan --retry' tries them again");
    }
    warnOfArchives(summary.archives);
    if (counts.waiting > 0) {
        printWarning("files that are still being written wait for the next scan: " +
                     std::to_string(counts.waiting));
    }
    warnOfAside(summary.setAside);
    printCounts(arguments, {{"added", counts.added},
                            {"updated", counts.updated},
                            {"unchanged", counts.unchanged},
                            {"moved", counts.moved},
                            {"missing", counts.missing},
                            {"failed", counts.failed},
                            {"offline", counts.offline},
                            {"waiting", counts.waiting}});
    flushOutput();
    guard.passOn();
    return counts.failed + summary.unreadFolders > 0 ? ExitCode::SomeFilesFailed : ExitCode::Done;
}

} // namespace

Command scanCommand() {
    return {"scan",
            "[FOLDER...]",
            "Add folders and bring them up to date; with none, all known folders",
            "scan ~/Sounds",
            {jobsOption(),
             {"retry", "", "Try the files again that failed before"},
             {"no-listen", "", "Leave the listening model's pass for a later scan"},
             {"shard", "K/N", "Scan only the K-th of N fixed shares of the files, from 1"}},
            performScan};
}

} // namespace sonomorph::cli
