#pragma once

#include "core/base/Result.h"
#include "core/base/system/FileHandle.h"

#include <cstdint>
#include <filesystem>
#include <optional>

namespace sonomorph::system {

/// A file that gets its name only once complete, and never overwrites another. Until then it is
/// unnamed, so not even a crash leaves it behind; on drives without unnamed files it is hidden.
class NewFile {
public:
    /// Makes the folder if need be.
    static Result<NewFile> createIn(const std::filesystem::path& folder);

    NewFile(NewFile&& other) noexcept;
    NewFile& operator=(NewFile&&) = delete;
    ~NewFile();

    std::optional<Failure> writeAt(std::uint64_t offset, std::string_view bytes);

    /// False if something has that name already; another can then be tried.
    Result<bool> publishAs(const std::filesystem::path& path);

private:
    /// `hidden` is the temporary name, used where a file cannot be unnamed.
    static Result<NewFile> openIn(const std::filesystem::path& folder,
                                  std::filesystem::path hidden);
    NewFile(FileHandle file, std::filesystem::path folder, std::filesystem::path hidden);

    FileHandle file_;
    std::filesystem::path folder_;
    std::filesystem::path hidden_;
};

} // namespace sonomorph::system
