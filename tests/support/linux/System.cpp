#include "tests/support/System.h"

#include "tests/support/Files.h"

#include <array>
#include <csignal>
#include <fstream>
#include <iterator>
#include <linux/capability.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace sonomorph::testing {

std::vector<int> childProcesses() {
    std::vector<int> children;
    for (const auto& thread : std::filesystem::directory_iterator("/proc/self/task")) {
        std::ifstream list(thread.path() / "children");
        children.insert(children.end(), std::istream_iterator<int>(list), {});
    }
    return children;
}

void strike(int process, Blow blow) {
    ::kill(process, std::array{0, SIGSEGV, SIGSTOP, SIGKILL}.at(static_cast<std::size_t>(blow)));
}

int strikeReadersOf(const std::filesystem::path& file, Blow blow) {
    int struck = 0;
    for (const int child : childProcesses()) {
        std::error_code error;
        for (const auto& open :
             std::filesystem::directory_iterator("/proc/" + std::to_string(child) + "/fd", error)) {
            if (read_symlink(open.path(), error) == canonical(file)) {
                strike(child, blow);
                ++struck;
                break;
            }
        }
    }
    return struck;
}

bool makeNamedPipe(const std::filesystem::path& path) {
    if (::mkfifo(path.c_str(), 0600) != 0) {
        throw std::runtime_error("cannot make " + path.string());
    }
    return true;
}

bool isLibraryLoaded(const std::string& name) {
    return readFile("/proc/self/maps").find(name) != std::string::npos;
}

void heedPermissions(bool heeds) {
    __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
    std::array<__user_cap_data_struct, 2> rights{};
    ::syscall(SYS_capget, &header, rights.data());
    rights[0].effective = rights[0].permitted & ~(heeds ? 1U << CAP_DAC_OVERRIDE : 0U);
    ::syscall(SYS_capset, &header, rights.data());
}

bool limitFileSize(std::uint64_t bytes) {
    rlimit limit{};
    ::getrlimit(RLIMIT_FSIZE, &limit);
    limit.rlim_cur = bytes > 0 ? bytes : limit.rlim_max;
    std::signal(SIGXFSZ, SIG_IGN);
    ::setrlimit(RLIMIT_FSIZE, &limit);
    return true;
}

} // namespace sonomorph::testing
