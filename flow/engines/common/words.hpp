// Reads a file as words between white space. The words point into the file, which stays mapped.
#pragma once
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <stdexcept>
#include <string>
#include <string_view>

class Words {
 public:
  explicit Words(const std::string& path) : path(path) {
    const int file = open(path.c_str(), O_RDONLY);
    struct stat facts;
    if (file < 0 || fstat(file, &facts) != 0) throw std::runtime_error("cannot read " + path);
    if (facts.st_size > 0) {
      void* mapped = mmap(nullptr, facts.st_size, PROT_READ, MAP_PRIVATE, file, 0);
      if (mapped == MAP_FAILED) throw std::runtime_error("cannot read " + path);
      cursor = begin = static_cast<const char*>(mapped);
      end = cursor + facts.st_size;
    }
    close(file);
    advance();
  }

  bool atEnd() const { return word.empty(); }
  bool at(std::string_view wanted) const { return word == wanted; }

  std::string_view take() {
    if (atEnd()) throw std::runtime_error(path + " ends too soon");
    const std::string_view taken = word;
    advance();
    return taken;
  }

  bool accept(std::string_view wanted) {
    if (!at(wanted)) return false;
    advance();
    return true;
  }

  void skipPast(std::string_view wanted) {
    while (take() != wanted) continue;
  }

  // Gives back the memory of what was read. The words stay valid, and come from the file again when they are used.
  void pageOut() const { madvise(const_cast<char*>(begin), end - begin, MADV_DONTNEED); }

  template <class Number = int>
  Number number() {
    const std::string_view text = take();
    Number value = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc()) {
      throw std::runtime_error(path + " has \"" + std::string(text) + "\" where a number belongs");
    }
    return value;
  }

 private:
  void advance() {
    while (cursor < end && static_cast<unsigned char>(*cursor) <= ' ') cursor++;
    const char* start = cursor;
    while (cursor < end && static_cast<unsigned char>(*cursor) > ' ') cursor++;
    word = {start, static_cast<size_t>(cursor - start)};
  }

  std::string path;
  const char* begin = nullptr;
  const char* cursor = nullptr;
  const char* end = nullptr;
  std::string_view word;
};
