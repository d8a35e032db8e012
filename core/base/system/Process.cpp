#include "core/base/system/Process.h"

#include "core/base/system/Platform.h"

#include <cstdint>
#include <cstring>

namespace sonomorph::system {

namespace {

using MessageLength = std::uint32_t;

} // namespace

bool Channel::send(std::string_view message) {
    const MessageLength length = static_cast<MessageLength>(message.size());
    return write(
        std::string(reinterpret_cast<const char*>(&length), sizeof length).append(message));
}

std::optional<std::string> Channel::nextMessage() {
    MessageLength length = 0;
    if (received_.size() < sizeof length) {
        return std::nullopt;
    }
    std::memcpy(&length, received_.data(), sizeof length);
    if (received_.size() - sizeof length < length) {
        return std::nullopt;
    }
    std::string message = received_.substr(sizeof length, length);
    received_.erase(0, sizeof length + length);
    return message;
}

std::filesystem::path commandLineProgram() {
    std::filesystem::path name = isWindows ? "sonomorph-cli.exe" : "sonomorph-cli";
    const std::filesystem::path folder = runningProgram().parent_path();
    // The second place serves programs that run from the subfolders of a build tree.
    for (const std::filesystem::path& place :
         {folder, folder.parent_path().parent_path() / "bin"}) {
        if (std::error_code ignored; std::filesystem::is_regular_file(place / name, ignored)) {
            return place / name;
        }
    }
    return name;
}

} // namespace sonomorph::system
