#include "tests/support/Files.h"

#include "core/base/system/Paths.h"
#include <random>

#include <sndfile.h>

#include <fstream>
#include <sstream>
#include <stdexcept>

namespace sonomorph::testing {
namespace {

namespace fs = std::filesystem;

int formatFor(const fs::path& extension) {
    if (extension == ".ogg") {
        return SF_FORMAT_OGG | SF_FORMAT_VORBIS;
    }
    if (extension == ".mp3") {
        return SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III;
    }
    return extension == ".flac" ? SF_FORMAT_FLAC | SF_FORMAT_PCM_24
                                : SF_FORMAT_WAV | SF_FORMAT_PCM_16;
}

} // namespace

ScratchFolder::ScratchFolder() {
    do {
        path_ = system::absolutePath(fs::temp_directory_path() /
                                     ("sonomorph-test-" + std::to_string(std::random_device()())));
    } while (!fs::create_directory(path_));
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

fs::path writeSound(const fs::path& path, const Samples& interleaved, int sampleRateHz,
                    int channels) {
    fs::create_directories(path.parent_path());
    SF_INFO info{0, sampleRateHz, channels, formatFor(path.extension()), 0, 0};
    SNDFILE* file = sf_open(path.string().c_str(), SFM_WRITE, &info);
    if (file == nullptr) {
        throw std::runtime_error("cannot write " + path.string());
    }
    sf_command(file, SFC_SET_CLIPPING, nullptr, SF_TRUE);
    // The Vorbis encoder puts each write on the stack.
    const size_t step = 4096 * size_t(channels);
    for (size_t at = 0; at < interleaved.size(); at += step) {
        sf_write_float(file, &interleaved[at], std::min(step, interleaved.size() - at));
    }
    sf_close(file);
    return path;
}

fs::path writeFile(const fs::path& path, const std::string& bytes) {
    fs::create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary) << bytes;
    return path;
}

std::string readFile(const fs::path& path) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

fs::path sourcePath(const fs::path& relative) {
    return system::absolutePath(SONOMORPH_SOURCE_DIR / relative);
}

fs::path programPath(const std::string& name) {
    return system::absolutePath(SONOMORPH_BIN_DIR) / (isLinux ? name : name + ".exe");
}

fs::path sharedPath(const fs::path& relative) {
    return system::absolutePath(SONOMORPH_SHARED_DIR / relative);
}

std::filesystem::path writeEndless(const std::filesystem::path& file) {
    std::string bytes = readFile(writeSound(file, sine(440, 0.1)));
    bytes.replace(bytes.find("data") + 4, 4, 4, '\xFF');
    std::filesystem::resize_file(writeFile(file, bytes), std::uintmax_t{1} << 31);
    return file;
}

std::map<std::filesystem::path, std::string> contentsOf(const std::filesystem::path& folder) {
    std::map<std::filesystem::path, std::string> contents;
    for (const std::filesystem::directory_entry& entry :
         std::filesystem::directory_iterator(folder)) {
        contents[entry.path()] = entry.is_regular_file() ? readFile(entry.path()) : "";
    }
    return contents;
}

void zeroPage(const std::filesystem::path& library, std::size_t page) {
    constexpr std::size_t pageBytes = 4096;
    std::fstream file(library, std::ios::binary | std::ios::in | std::ios::out);
    file.seekp(static_cast<std::streamoff>((page - 1) * pageBytes)) << std::string(pageBytes, '\0');
}

namespace {

void setWritable(const std::filesystem::path& folder, bool includesFolder, bool isWritable) {
    using enum std::filesystem::perm_options;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
        permissions(entry, std::filesystem::perms::owner_write, isWritable ? add : remove, ignored);
    }
    if (includesFolder) {
        permissions(folder, std::filesystem::perms::owner_write, isWritable ? add : remove,
                    ignored);
    }
    heedPermissions(!isWritable);
}

} // namespace

ReadOnlyFolder::ReadOnlyFolder(std::filesystem::path folder, bool includesFolder)
    : folder_(std::move(folder)) {
    setWritable(folder_, includesFolder, false);
}

ReadOnlyFolder::~ReadOnlyFolder() {
    setWritable(folder_, true, true);
}

} // namespace sonomorph::testing
