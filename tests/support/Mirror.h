#pragma once

#include "tests/support/Files.h"

#include <QTcpServer>
#include <QTcpSocket>

namespace sonomorph::testing {

/// Serves a folder's files on loopback, each after a redirect, while events are processed.
class Mirror : public QObject {
public:
    enum class Fault { None, Absent, CutOff, Changed, TooLong, Loop, ToFile, Stall };

    explicit Mirror(std::filesystem::path folder) : folder_(std::move(folder)) {
        server_.listen(QHostAddress::LocalHost);
        connect(&server_, &QTcpServer::newConnection, this, [this] {
            QTcpSocket* socket = server_.nextPendingConnection();
            connect(socket, &QTcpSocket::readyRead, this, [this, socket] { answer(*socket); });
        });
    }

    QString address() const { return QString("http://127.0.0.1:%1").arg(server_.serverPort()); }

    Fault fault = Fault::None;
    QStringList served;

private:
    void answer(QTcpSocket& socket) {
        const QByteArray path = socket.readAll().split(' ').value(1);
        const std::filesystem::path file = folder_ / path.split('/').back().toStdString();
        if (!path.startsWith("/moved/") || fault == Fault::Loop) {
            const QByteArray place =
                fault == Fault::ToFile ? "file://" + QByteArray(file.c_str()) : "/moved" + path;
            socket.write("HTTP/1.0 302 Found\r\nLocation: " + place + "\r\n\r\n");
        } else if (fault == Fault::Absent || !std::filesystem::exists(file)) {
            socket.write("HTTP/1.0 404 Not Found\r\n\r\n");
        } else {
            served << file.filename().c_str();
            QByteArray body = QByteArray::fromStdString(readFile(file));
            body[999] = char(body[999] ^ (fault == Fault::Changed ? 1 : 0));
            body += fault == Fault::TooLong ? "more" : "";
            socket.write("HTTP/1.0 200 OK\r\nContent-Length: " + QByteArray::number(body.size()) +
                         "\r\n\r\n");
            socket.write(fault == Fault::CutOff || fault == Fault::Stall ? body.left(9999) : body);
            if (fault == Fault::Stall) {
                return;
            }
        }
        socket.disconnectFromHost();
    }

    std::filesystem::path folder_;
    QTcpServer server_;
};

} // namespace sonomorph::testing
