#pragma once

#include <QStringList>

#include <filesystem>
#include <functional>

class QWidget;

/// Asynchronous prompts. Each returns at once, and calls back only if the user accepts.
namespace sonomorph::ui {

using PathAnswer = std::function<void(const std::filesystem::path&)>;

void askForFolder(QWidget* parent, const QString& title, const PathAnswer& answer);
void askForFile(QWidget* parent, const QString& title, const QString& filter,
                const PathAnswer& answer);
void askWhereToSave(QWidget* parent, const QString& title, const QString& proposedName,
                    const PathAnswer& answer);

/// Asks for a name, offering known ones. The answer is trimmed, and never empty.
void askForName(QWidget* parent, const QString& title, const QStringList& known,
                const std::function<void(const std::string&)>& answer,
                const QString& proposed = {});

/// Asks for the command or the path of the program that "Open in" starts.
void askForSoundEditor(QWidget* parent, const PathAnswer& answer);

void inform(QWidget* parent, const QString& title, const QString& text);

/// Asks before something far-reaching. Cancel is the default.
void confirm(QWidget* parent, const QString& question, const QString& consequence,
             const QString& verb, const std::function<void()>& answer);

} // namespace sonomorph::ui
