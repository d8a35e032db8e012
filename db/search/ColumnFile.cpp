#include "db/search/ColumnFile.h"

#include <xxhash.h>

namespace sonomorph::db {

ColumnWriter::ColumnWriter(std::filesystem::path file, std::uint64_t seal)
    : file_(std::move(file)), partial_(file_.string() + "-partial"),
      stream_(partial_, std::ios::binary), hash_(seal) {}

ColumnWriter::~ColumnWriter() {
    std::error_code ignored;
    std::filesystem::remove(partial_, ignored);
}

void ColumnWriter::finish() {
    if (!stream_.flush()) {
        throw std::runtime_error("cannot write " + partial_.string());
    }
    std::filesystem::rename(partial_, file_);
}

void ColumnWriter::writeBytes(std::span<const std::byte> bytes) {
    const std::uint64_t size = bytes.size();
    hash_ = XXH3_64bits_withSeed(bytes.data(), size, hash_);
    stream_.write(reinterpret_cast<const char*>(&size), sizeof size);
    stream_.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
    stream_.write(reinterpret_cast<const char*>(&hash_), sizeof hash_);
}

ColumnReader::ColumnReader(const std::filesystem::path& file, std::uint64_t seal) : hash_(seal) {
    std::error_code error;
    fileBytes_ = std::filesystem::file_size(file, error);
    if (error) {
        stream_.setstate(std::ios::failbit);
    } else {
        stream_.open(file, std::ios::binary);
    }
}

std::size_t ColumnReader::nextSize() {
    std::uint64_t size = 0;
    if (!stream_.read(reinterpret_cast<char*>(&size), sizeof size) || size > fileBytes_) {
        stream_.setstate(std::ios::failbit);
        return 0;
    }
    return size;
}

void ColumnReader::readBytes(std::span<std::byte> bytes) {
    std::uint64_t stored = 0;
    stream_.read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes));
    stream_.read(reinterpret_cast<char*>(&stored), sizeof stored);
    hash_ = XXH3_64bits_withSeed(bytes.data(), bytes.size(), hash_);
    if (stored != hash_) {
        stream_.setstate(std::ios::failbit);
    }
}

} // namespace sonomorph::db
