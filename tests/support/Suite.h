#pragma once

#include <QTest>

namespace sonomorph::testing {

/// A test class that its folder's program can run by name. Constructing one registers it.
class Suite {
public:
    using Main = int (*)(int count, char** arguments);

    Suite(const char* qualifiedName, Main main);
};

/// `Application` is the kind of Qt application that the tests need, if any.
template <class Tests, class Application = void>
Suite suiteOf() {
    return {Tests::staticMetaObject.className(), [](int count, char** arguments) {
                std::unique_ptr<QCoreApplication> application;
                if constexpr (!std::is_void_v<Application>) {
                    application = std::make_unique<Application>(count, arguments);
                    QCoreApplication::setAttribute(Qt::AA_Use96Dpi);
                }
                Tests tests;
                return QTest::qExec(&tests, count, arguments);
            }};
}

} // namespace sonomorph::testing
