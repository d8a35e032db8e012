#pragma once

#include <filesystem>
#include <fstream>
#include <span>
#include <vector>

// A cache of vectors of plain values, each as its size, its bytes and a hash of them. The hashes
// start from a seal, so a file that is damaged, half written or sealed otherwise reads as broken.

namespace sonomorph::db {

class ColumnWriter {
public:
    ColumnWriter(std::filesystem::path file, std::uint64_t seal);
    ~ColumnWriter();
    ColumnWriter(const ColumnWriter&) = delete;
    ColumnWriter& operator=(const ColumnWriter&) = delete;

    template <class Value>
    void write(const std::vector<Value>& column) {
        writeBytes(std::as_bytes(std::span(column)));
    }

    /// Puts the file in place of any earlier one. Throws std::runtime_error if it is not whole.
    void finish();

private:
    void writeBytes(std::span<const std::byte> bytes);

    std::filesystem::path file_;
    std::filesystem::path partial_;
    std::ofstream stream_;
    std::uint64_t hash_;
};

class ColumnReader {
public:
    ColumnReader(const std::filesystem::path& file, std::uint64_t seal);

    /// Leaves the column empty once anything has been broken.
    template <class Value>
    void read(std::vector<Value>& column) {
        const std::size_t size = nextSize() / sizeof(Value);
        // Room to grow costs nothing until it is used.
        column.reserve(size + size / 2);
        column.resize(size);
        readBytes(std::as_writable_bytes(std::span(column)));
        column.resize(isWhole() ? size : 0);
    }

    bool isWhole() const { return stream_.good(); }

private:
    std::size_t nextSize();
    void readBytes(std::span<std::byte> bytes);

    std::ifstream stream_;
    std::uintmax_t fileBytes_ = 0;
    std::uint64_t hash_;
};

} // namespace sonomorph::db
