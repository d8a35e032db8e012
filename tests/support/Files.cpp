#include "tests/support/Files.h"

#include <sndfile.h>

#include <cstdlib>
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
    std::string pattern = fs::temp_directory_path() / "sonomorph-test-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) {
        throw std::runtime_error("cannot make " + pattern);
    }
    path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

fs::path writeSound(const fs::path& path, const Samples& interleaved, int sampleRateHz,
                    int channels) {
    fs::create_directories(path.parent_path());
    SF_INFO info{0, sampleRateHz, channels, formatFor(path.extension()), 0, 0};
    SNDFILE* file = sf_open(path.c_str(), SFM_WRITE, &info);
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
    return SONOMORPH_SOURCE_DIR / relative;
}

fs::path programPath(const std::string& name) {
    return fs::path(SONOMORPH_BIN_DIR) / name;
}

fs::path sharedPath(const fs::path& relative) {
    return (SONOMORPH_SHARED_DIR / relative).lexically_normal();
}

} // namespace sonomorph::testing
