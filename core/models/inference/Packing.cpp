#include "core/models/inference/Packing.h"

#include "core/base/system/ReadOnlyFile.h"
#include "core/base/text/Numbers.h"

#include <minizip/unzip.h>
#include <nettle/sha2.h>

#include <array>
#include <memory>

namespace sonomorph::inference {

std::string sha256Of(std::string_view bytes) {
    sha256_ctx context{};
    sha256_init(&context);
    sha256_update(&context, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
    std::array<char, SHA256_DIGEST_SIZE> digest{};
    sha256_digest(&context, digest.size(), reinterpret_cast<std::uint8_t*>(digest.data()));
    return text::formatHex({digest.data(), digest.size()});
}

std::optional<std::string> readFileOfSize(const std::filesystem::path& file,
                                          std::size_t sizeBytes) {
    const Result<system::ReadOnlyFile> opened = system::ReadOnlyFile::open(file);
    if (!opened || opened->size() != sizeBytes) {
        return std::nullopt;
    }
    std::string bytes(sizeBytes, '\0');
    std::string fault;
    return opened->read(0, bytes, fault) == sizeBytes ? std::optional(std::move(bytes))
                                                      : std::nullopt;
}

std::optional<std::string> readCheckedFile(const std::filesystem::path& file, Checksum checksum) {
    std::optional<std::string> bytes = readFileOfSize(file, checksum.sizeBytes);
    return bytes && sha256Of(*bytes) == checksum.sha256 ? std::move(bytes) : std::nullopt;
}

std::optional<std::string> readZipEntry(const std::filesystem::path& archive,
                                        std::string_view entry) {
    constexpr int exactCase = 1;
    const std::unique_ptr<void, int (*)(unzFile)> zip(unzOpen64(archive.string().c_str()),
                                                      unzClose);
    unz_file_info info{};
    if (!zip || unzLocateFile(zip.get(), std::string(entry).c_str(), exactCase) != UNZ_OK ||
        unzGetCurrentFileInfo(zip.get(), &info, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK ||
        unzOpenCurrentFile(zip.get()) != UNZ_OK) {
        return std::nullopt;
    }
    std::string bytes(info.uncompressed_size, '\0');
    const int read =
        unzReadCurrentFile(zip.get(), bytes.data(), static_cast<unsigned>(bytes.size()));
    return unzCloseCurrentFile(zip.get()) == UNZ_OK && read == std::ssize(bytes)
               ? std::optional(std::move(bytes))
               : std::nullopt;
}

} // namespace sonomorph::inference
