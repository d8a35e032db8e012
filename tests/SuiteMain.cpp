#include "tests/support/Suite.h"

#include <iostream>
#include <map>

namespace {

std::map<QString, sonomorph::testing::Suite::Main>& suites() {
    static std::map<QString, sonomorph::testing::Suite::Main> all;
    return all;
}

} // namespace

sonomorph::testing::Suite::Suite(const char* qualifiedName, Main main) {
    suites().emplace(QString(qualifiedName).section("::", -1), main);
}

/// The first argument names the test class, and the others go to QtTest.
int main(int count, char** arguments) {
    const auto suite = suites().find(count > 1 ? arguments[1] : "");
    if (suite == suites().end()) {
        std::cerr << "Name one of these first:\n";
        for (const auto& entry : suites()) {
            std::cerr << "  " << entry.first.toStdString() << '\n';
        }
        return 2;
    }
    arguments[1] = arguments[0];
    return suite->second(count - 1, arguments + 1);
}
