#include "core/media/spotting/Request.h"

#include "core/base/system/Files.h"
#include "core/base/text/Printable.h"
#include "core/base/text/TextFile.h"
#include "core/media/spotting/Script.h"

#include <thread>

namespace sonomorph::spotting {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr std::string_view requestCode =
#include "editors/request.lua.inc"
    ;

constexpr std::chrono::milliseconds pollingPeriod = 20ms;
/// Ardour copies and resamples the files, which may last hours.
constexpr std::chrono::minutes longestImport = 10min;

std::optional<Failure> failureIn(const std::string& reply, const std::string& editor,
                                 std::span<const fs::path> files) {
    if (reply == "placed") {
        return std::nullopt;
    }
    if (reply == "recording" || reply == "exporting") {
        return Failure{editor + " is " + reply + "; spot again when it has finished"};
    }
    for (std::size_t index = 0; index < files.size(); ++index) {
        if (reply == "unreadable " + std::to_string(index + 1)) {
            return Failure{editor + " did not import " + text::printable(files[index].string()) +
                           "; if it cannot read that format, spot a render as WAV"};
        }
    }
    return Failure{"the script failed in " + editor + " (" + text::printable(reply) +
                   "); drag the sound there instead"};
}

} // namespace

fs::path exchangeFolder() {
    return system::userDataFolder() / "sonomorph" / "spotting";
}

fs::path Request::scriptPath(Editor editor) {
    return exchangeFolder() / editorNames.at(static_cast<std::size_t>(editor)) / "request.lua";
}

Request::Request(Editor editor, std::stop_token stop)
    : editor_(editor), stop_(std::move(stop)),
      lock_(exchangeFolder() / "lock", static_cast<int>(editor)) {
    system::makePrivateFolder(exchangeFolder());
    while (!stop_.stop_requested() && !lock_.tryLock()) {
        std::this_thread::sleep_for(pollingPeriod);
    }
    if (stop_.stop_requested()) {
        return;
    }
    // A program that was killed may have left a request, and its reply may still be to come.
    const fs::path parent = scriptPath(editor).parent_path();
    fs::remove_all(parent);
    folder_ = parent / std::to_string(std::chrono::system_clock::now().time_since_epoch().count());
    fs::create_directories(folder_);
}

Request::~Request() {
    if (hasTurn()) {
        std::error_code ignored;
        fs::remove_all(folder_.parent_path(), ignored);
    }
}

void Request::post(std::string_view code, std::span<const fs::path> files,
                   std::chrono::seconds patience) {
    deadline_ = std::chrono::steady_clock::now() + patience;
    const std::time_t now = std::time(nullptr);
    std::string script = "local request = {\n";
    script += "    notBefore = " + std::to_string(now) + ",\n";
    script += "    notAfter = " + std::to_string(now + patience.count()) + ",\n";
    script += "    ticket = " + luaString((folder_ / "ticket").string()) + ",\n";
    script += "    reply = " + luaString((folder_ / "reply").string()) + ",\n";
    script += "    files = {\n";
    for (const fs::path& file : files) {
        script += "        " + luaString(file.string()) + ",\n";
    }
    script.append("    },\n}\n\n").append(code).append("\n").append(requestCode);
    writeWhole(folder_ / "ticket", "");
    writeWhole(scriptPath(editor_), script);
}

bool Request::awaitAcceptance() {
    const fs::path ticket = folder_ / "ticket";
    while (fs::exists(ticket) && !stop_.stop_requested() &&
           std::chrono::steady_clock::now() < deadline_) {
        std::this_thread::sleep_for(pollingPeriod);
    }
    return !fs::remove(ticket);
}

std::optional<Failure> Request::awaitReply(std::span<const fs::path> files,
                                           const std::function<bool()>& isAlive) {
    const fs::path path = folder_ / "reply";
    const auto deadline = std::chrono::steady_clock::now() + longestImport;
    while (!fs::exists(path) && !stop_.stop_requested() &&
           std::chrono::steady_clock::now() < deadline && isAlive()) {
        std::this_thread::sleep_for(pollingPeriod);
    }
    const std::string editor = editor_ == Editor::Ardour ? "Ardour" : "REAPER";
    const Result<std::string> reply = text::readTextFile(path, 1);
    if (!reply) {
        return Failure{editor + " began to import but has not confirmed it; look at its timeline "
                                "before you spot again"};
    }
    return failureIn(*reply, editor, files);
}

} // namespace sonomorph::spotting
