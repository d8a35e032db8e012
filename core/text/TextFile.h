#pragma once

#include "core/base/Result.h"

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

namespace sonomorph::text {

/// The bytes of a file that the user names, which may be a pipe, a block at a time.
class ByteStream {
public:
    /// A file of over `mostMegabytes` is refused at once, and a pipe when it has given that much.
    static Result<ByteStream> open(const std::filesystem::path& path, std::size_t mostMegabytes);
    explicit ByteStream(std::string bytes) : held_(std::move(bytes)), size_(held_.size()) {}

    /// Empty at the end.
    Result<std::string> next();

    /// From 0 to 1; none for a pipe.
    std::optional<double> shareRead() const;

private:
    struct Closer {
        void operator()(std::FILE* file) const { std::fclose(file); }
    };

    std::unique_ptr<std::FILE, Closer> file_;
    std::string held_; ///< in place of a file
    std::uintmax_t size_ = 0;
    std::uintmax_t read_ = 0;
    std::size_t mostMegabytes_ = 0;
};

/// All the bytes of a small file.
Result<std::string> readTextFile(const std::filesystem::path& path, std::size_t mostMegabytes);

/// `path` if it exists; otherwise its composed or decomposed Unicode form if that does. macOS
/// decomposes the accents in names, so a list of files and the files may differ in this.
std::filesystem::path inExistingForm(const std::filesystem::path& path);

} // namespace sonomorph::text
