#include "core/media/spotting/Ardour.h"

#include "core/base/system/Launch.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Printable.h"
#include "core/media/spotting/ArdourHook.h"
#include "core/media/spotting/Request.h"

#include <memory>
#include <vector>

namespace sonomorph::spotting {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view ardourCode =
#include "editors/ardour.lua.inc"
    ;

bool isArdourRunning() {
    return system::isRunning("ArdourGUI");
}

/// A safe name for the link that Ardour imports. Ardour writes names into its XML session as they
/// are, so an invalid character would corrupt it. The extension is one that none of its sources
/// has, because Ardour stops to ask about any name that it has seen before.
std::string nameForArdour(const fs::path& file) {
    constexpr std::size_t mostBytes = 200; // Ardour adds to the name
    std::string name;
    for (const char32_t character : text::toCharacters(file.stem().string())) {
        if (name.size() >= mostBytes) {
            break;
        }
        const bool isUnfit =
            text::steersDisplay(character) || character == 0xFFFE || character == 0xFFFF;
        text::appendUtf8(name, isUnfit ? U'_' : character);
    }
    return name + ".spot";
}

Failure whyArdourIsSilent() {
    const HookState hook = ardourHookState();
    if (hook == HookState::Outdated) {
        return {"Ardour has Sonomorph's hook from an earlier version; prepare it again, in the "
                "preferences or with 'sonomorph-cli spot --to ardour --prepare', and restart it"};
    }
    if (hook == HookState::Absent) {
        return {"Ardour lacks Sonomorph's hook; prepare it once, in the preferences or with "
                "'sonomorph-cli spot --to ardour --prepare'"};
    }
    if (!isArdourRunning()) {
        return {"Ardour is not running; start it, and open a session"};
    }
    return {"Ardour does not answer; open a session in it, or restart it if it was open when "
            "you prepared it. If that does not help, prepare it again"};
}

} // namespace

std::optional<Failure> spotToArdour(std::span<const fs::path> files, const std::stop_token& stop) {
    Request request(Editor::Ardour, stop);
    if (!request.hasTurn()) {
        return cancelled();
    }
    std::vector<fs::path> links;
    for (const fs::path& file : files) {
        const fs::path folder = request.folder() / std::to_string(links.size());
        fs::create_directory(folder);
        fs::create_symlink(file, links.emplace_back(folder / nameForArdour(file)));
    }
    // Post the request even if no Ardour process is visible: it may run in a container.
    const bool isSeen = isArdourRunning();
    request.post(ardourCode, links, std::chrono::seconds(isSeen ? 5 : 1));
    if (request.awaitAcceptance()) {
        return request.awaitReply(files, [isSeen] { return !isSeen || isArdourRunning(); });
    }
    return stop.stop_requested() ? cancelled() : whyArdourIsSilent();
}

} // namespace sonomorph::spotting
