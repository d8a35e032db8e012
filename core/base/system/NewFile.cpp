#include "core/base/system/NewFile.h"

#include <random>

namespace sonomorph::system {

Result<NewFile> NewFile::createIn(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) {
        return Failure{"cannot make the folder " + folder.string() + ": " + error.message()};
    }
    return openIn(folder,
                  folder / (".sonomorph-" + std::to_string(std::random_device()()) + ".part"));
}

NewFile::NewFile(FileHandle file, std::filesystem::path folder, std::filesystem::path hidden)
    : file_(std::move(file)), folder_(std::move(folder)), hidden_(std::move(hidden)) {}

NewFile::NewFile(NewFile&& other) noexcept
    : file_(std::move(other.file_)), folder_(std::move(other.folder_)),
      hidden_(std::exchange(other.hidden_, {})) {}

} // namespace sonomorph::system
