#pragma once

#include "tests/support/Files.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>

namespace sonomorph::testing {

struct CliRun {
    int exitCode = -1; ///< also if it crashed
    QByteArray output;
    QByteArray errors;

    /// Throws unless every line is a JSON object.
    QList<QJsonObject> records() const {
        QList<QJsonObject> objects;
        for (const QByteArray& line : output.split('\n').first(output.count('\n'))) {
            const QJsonDocument document = QJsonDocument::fromJson(line);
            if (!document.isObject()) {
                throw std::runtime_error("not a JSON object: " + line.toStdString());
            }
            objects << document.object();
        }
        return objects;
    }
};

/// Runs sonomorph-cli in a folder, which also holds its default library.
struct Cli {
    std::filesystem::path folder;

    /// `wrapper` is a command that runs the program in turn.
    void start(QProcess& process, const QStringList& words, QStringList wrapper = {}) const {
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.insert("XDG_DATA_HOME", folder.c_str());
        process.setProcessEnvironment(environment);
        process.setWorkingDirectory(folder.c_str());
        wrapper << programPath("sonomorph-cli").c_str() << words;
        process.start(wrapper.first(), wrapper.mid(1));
    }

    static CliRun finish(QProcess& process) {
        process.waitForFinished(-1);
        return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
                process.readAllStandardOutput(), process.readAllStandardError()};
    }

    CliRun operator()(const QStringList& words, const QStringList& wrapper = {}) const {
        QProcess process;
        start(process, words, wrapper);
        return finish(process);
    }

    /// The records of a call that must succeed; `line` is split at spaces outside double quotes.
    QList<QJsonObject> json(const QString& line) const {
        const CliRun run = (*this)(QProcess::splitCommand(line) << "--json");
        if (run.exitCode != 0) {
            throw std::runtime_error(line.toStdString() + " failed: " + run.errors.toStdString());
        }
        return run.records();
    }
};

} // namespace sonomorph::testing
