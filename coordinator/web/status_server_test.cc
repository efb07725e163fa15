#include "coordinator/web/status_server.h"

#include <arpa/inet.h>
#include <gtest/gtest.h>
#include <httplib.h>
#include <sys/socket.h>
#include <unistd.h>

#include <chrono>
#include <future>
#include <string>
#include <thread>
#include <vector>

#include "common/util/address.h"
#include "coordinator/web/metrics.h"
#include "coordinator/web/page.h"

namespace bitrade {
namespace {

testing::AssertionResult Has(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess() << part;
  return testing::AssertionFailure() << "no " << part << " in:\n" << text;
}

v1::RunStatus UnfinishedRun() {
  v1::RunStatus status;
  status.mutable_run()->set_engine("species");
  status.mutable_run()->set_max_size(36);
  status.set_progress(0.999999);
  v1::RunStatus::Size& size = *status.add_sizes();
  size.set_size(36);
  size.set_classes(9007199254740993);
  size.set_expected_classes(9007199254740994);
  return status;
}

std::unique_ptr<StatusServer> Serve(const std::string& address = "0") {
  return StatusServer::Start(address, UnfinishedRun).value();
}

std::string Authority(const StatusServer& server) {
  const std::string url = server.url();
  return url.substr(7, url.size() - 8);
}

httplib::Client ClientOf(const StatusServer& server) {
  httplib::Client client("http://" + Authority(server));
  client.set_read_timeout(std::chrono::seconds(30));
  return client;
}

// A client that sends whatever it likes.
class RawClient {
 public:
  explicit RawClient(const StatusServer& server) {
    sockaddr_in address{};
    address.sin_family = AF_INET;
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    address.sin_port = htons(ParseAddress(Authority(server))->port);
    EXPECT_EQ(connect(socket_, reinterpret_cast<sockaddr*>(&address), sizeof address), 0);
  }
  RawClient(const RawClient&) = delete;
  ~RawClient() { close(socket_); }

  bool Send(const std::string& text) const {
    return send(socket_, text.data(), text.size(), MSG_NOSIGNAL) > 0;
  }

  std::string ReceiveAll() const {
    std::string text;
    for (char byte = 0; recv(socket_, &byte, 1, 0) == 1;) text += byte;
    return text;
  }

 private:
  const int socket_ = socket(AF_INET, SOCK_STREAM, 0);
};

TEST(Page, NeverShowsAnUnfinishedCountAsFinal) {
  const std::string page = RenderPage(UnfinishedRun());
  EXPECT_TRUE(Has(page, "99.99%"));
  EXPECT_TRUE(Has(page, "Classes so far"));
  EXPECT_TRUE(Has(page, "9,007,199,254,740,993"));
  EXPECT_FALSE(Has(page, ">Complete<"));
}

TEST(Page, CallsARunCompleteOnlyIfItAgreesWithTheFormula) {
  v1::RunStatus status = UnfinishedRun();
  status.set_complete(true);
  EXPECT_TRUE(Has(RenderPage(status), ">Wrong count<"));
  status.mutable_sizes(0)->set_classes(status.sizes(0).expected_classes());
  EXPECT_TRUE(Has(RenderPage(status), ">Complete<"));
  EXPECT_FALSE(Has(RenderPage(status), "so far"));
}

TEST(Page, KeepsEveryStringAsText) {
  const std::string text = "<b a='1'>&\"$0";
  v1::RunStatus status = UnfinishedRun();
  status.mutable_run()->set_engine(text);
  status.mutable_run()->mutable_filter()->set_name(text);
  status.set_coordinator(text);
  status.set_write_error(text);
  status.add_workers()->set_name(text);
  status.mutable_workers(0)->set_build(text);
  status.mutable_jobs()->set_set_aside(1);
  status.add_set_aside()->set_reason(text);

  const std::string page = RenderPage(status);
  EXPECT_FALSE(Has(page, "<b a"));
  const std::string escaped = "&lt;b a=&#39;1&#39;&gt;&amp;&quot;$0";
  int shown = 0;
  for (size_t at = 0; (at = page.find(escaped, at)) != std::string::npos; ++at) ++shown;
  EXPECT_EQ(shown, 7);
}

TEST(Page, ChartsSamplesByTimeUnlessTheClockSteppedBack) {
  const auto page = [](const std::vector<double>& times, double rate) {
    v1::RunStatus status = UnfinishedRun();
    for (const double time : times) {
      v1::RunStatus::Sample& sample = *status.add_history();
      sample.set_unix_seconds(time);
      sample.set_classes_per_second(rate);
    }
    return RenderPage(status);
  };
  EXPECT_FALSE(Has(page({5}, 1), "<svg"));
  EXPECT_TRUE(Has(page({0, 1, 10}, 400), "<polyline points=' 56,10 153,10 1030,10'"));
  EXPECT_TRUE(Has(page({9, 1, 10}, 0), "<polyline points=' 56,170 543,170 1030,170'"));
  EXPECT_TRUE(Has(page({3, 3}, 0), "<polyline points=' 56,170 1030,170'"));
}

TEST(Metrics, EscapeNamesAndTellNamesakesApart) {
  v1::RunStatus status = UnfinishedRun();
  for (const int id : {10, 11}) {
    v1::RunStatus::WorkerStatus& worker = *status.add_workers();
    worker.set_name("a\"\\\n");
    worker.set_id(id);
    worker.set_classes_per_second(id);
  }
  const std::string metrics = RenderMetrics(status);
  EXPECT_TRUE(Has(metrics, R"(bitrade_worker_classes_per_second{worker="a\"\\\n",id="a"} 10)"));
  EXPECT_TRUE(Has(metrics, R"(bitrade_worker_classes_per_second{worker="a\"\\\n",id="b"} 11)"));
  EXPECT_FALSE(Has(metrics, "time_left"));
}

TEST(StatusServer, ListensOnLoopbackUnlessToldOtherwise) {
  EXPECT_TRUE(Serve("0")->url().starts_with("http://127.0.0.1:"));
  EXPECT_TRUE(Serve(":0")->url().starts_with("http://127.0.0.1:"));
  EXPECT_TRUE(Serve("127.0.0.3:0")->url().starts_with("http://127.0.0.3:"));
}

TEST(StatusServer, RefusesMalformedAddresses) {
  for (const char* address : {"", "host:", "h:65536", "h:-1", "::1:80", "http://h:80"}) {
    EXPECT_TRUE(absl::IsInvalidArgument(StatusServer::CheckAddress(address))) << address;
  }
  EXPECT_TRUE(StatusServer::CheckAddress("[::1]:80").ok());
}

TEST(StatusServer, DoesNotShareItsPortButFreesItAtOnce) {
  auto first = Serve();
  const std::string address = Authority(*first);
  const auto second = StatusServer::Start(address, UnfinishedRun);
  EXPECT_TRUE(Has(std::string(second.status().message()), "already in use"));
  ASSERT_TRUE(ClientOf(*first).Get("/"));
  first.reset();
  EXPECT_EQ(Authority(*Serve(address)), address);
}

TEST(StatusServer, OnlyReads) {
  const auto server = Serve();
  httplib::Client client = ClientOf(*server);
  EXPECT_EQ(client.Get("/")->body, RenderPage(UnfinishedRun()));
  EXPECT_EQ(client.Get("/", {{"Range", "bytes=0-5,0-5"}})->body, RenderPage(UnfinishedRun()));
  EXPECT_EQ(client.Get("/metrics")->body, RenderMetrics(UnfinishedRun()));
  EXPECT_EQ(client.Get("/run.access")->status, 404);
  EXPECT_EQ(client.Delete("/")->status, 405);
}

TEST(StatusServer, RefusesOversizedRequestsAndCarriesOn) {
  const auto server = Serve();
  httplib::Client client = ClientOf(*server);
  httplib::Headers many;
  for (int i = 0; i < 100; ++i) many.emplace("Padding", std::string(1000, 'x'));
  const httplib::Result result = client.Get("/", many);
  EXPECT_TRUE(!result || result->status == 400);
  std::string ranges = "bytes=0-1";
  while (ranges.size() < 8000) ranges += ",-";
  client.Get("/", {{"Range", ranges}});
  EXPECT_EQ(client.Get("/")->status, 200);
}

TEST(StatusServer, CutsOffALineWithoutEnd) {
  const auto server = Serve();
  const RawClient client(*server);
  int megabytes = 0;
  while (megabytes < 64 && client.Send(std::string(1 << 20, 'x'))) ++megabytes;
  EXPECT_LT(megabytes, 64);  // The kernel's buffers hold a few.
}

TEST(StatusServer, CutsOffAClientThatNeverFinishesAsking) {
  const auto server = Serve();
  const RawClient client(*server);
  int bytes = 0;
  for (; bytes < 300 && client.Send("G"); ++bytes) {
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
  EXPECT_LT(bytes, 300);
}

TEST(StatusServer, AnswersARequestThatComesInPieces) {
  const auto server = Serve();
  const RawClient client(*server);
  for (const char* piece : {"GET /met", "rics HTTP/1.1\r\nHost: h\r", "\n\r", "\n"}) {
    ASSERT_TRUE(client.Send(piece));
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  EXPECT_TRUE(client.ReceiveAll().ends_with(RenderMetrics(UnfinishedRun())));
}

TEST(StatusServer, AnswersABurstOfViewersBesideSilentOnes) {
  const auto server = Serve();
  std::vector<std::unique_ptr<RawClient>> silent;
  std::vector<std::future<bool>> answered;
  for (int i = 0; i < 100; ++i) silent.push_back(std::make_unique<RawClient>(*server));
  for (int i = 0; i < 40; ++i) {
    answered.push_back(std::async(std::launch::async, [&server] {
      const httplib::Result result = ClientOf(*server).Get("/");
      return result && result->status == 200;
    }));
  }
  for (std::future<bool>& viewer : answered) EXPECT_TRUE(viewer.get());
}

TEST(StatusServer, SaysWhyThereIsNoStatus) {
  const auto server = StatusServer::Start("0", [] { return absl::InternalError("no disk"); });
  const httplib::Result result = ClientOf(**server).Get("/metrics");
  EXPECT_EQ(result->status, 503);
  EXPECT_EQ(result->body, "no disk\n");
}

}  // namespace
}  // namespace bitrade
