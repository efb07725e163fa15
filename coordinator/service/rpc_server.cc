#include "coordinator/service/rpc_server.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/security/auth_metadata_processor.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "coordinator/service/acceptor.h"
#include "proto/bitrade.grpc.pb.h"
#include "proto/convert.h"
#include "proto/grpc_setup.h"
#include "proto/health.grpc.pb.h"

namespace bitrade {
namespace {

namespace health = grpc::health::v1;

using Metadata = std::multimap<grpc::string_ref, grpc::string_ref>;

// How many callers of each method can be accepted in one turn of the loop.
constexpr int kAcceptorsPerMethod = 16;
constexpr int kShutdownMilliseconds = 300;

grpc::Status Authorize(const Metadata& metadata, const Credentials& credentials, Role needed) {
  const auto header = metadata.find("authorization");
  const Role role = header == metadata.end()
                        ? Role::kStranger
                        : RoleOf({header->second.data(), header->second.size()}, credentials);
  if (role >= needed) return grpc::Status::OK;
  if (role == Role::kWatcher) {
    return {grpc::PERMISSION_DENIED,
            "this token may only read the status; use the run's full access file"};
  }
  return {grpc::UNAUTHENTICATED,
          "send the token from the run's access file as 'authorization: Bearer TOKEN'"};
}

// Over TLS, turns strangers away from every service before their request is read.
class TlsGate : public grpc::AuthMetadataProcessor {
 public:
  explicit TlsGate(const Credentials& credentials) : credentials_(credentials) {}

  bool IsBlocking() const override { return false; }
  grpc::Status Process(const InputMetadata& metadata, grpc::AuthContext* /*context*/,
                       OutputMetadata* /*consumed*/, OutputMetadata* /*response*/) override {
    return Authorize(metadata, credentials_, Role::kWatcher);
  }

 private:
  const Credentials& credentials_;
};

// gRPC has no such hook for plain text. Our own methods check for themselves, and this cancels a
// stranger's calls to reflection.
class PlaintextGate : public grpc::experimental::ServerInterceptorFactoryInterface {
 public:
  explicit PlaintextGate(const Credentials& credentials) : credentials_(credentials) {}

  grpc::experimental::Interceptor* CreateServerInterceptor(
      grpc::experimental::ServerRpcInfo* call) override {
    if (!absl::StartsWith(call->method(), "/grpc.reflection.")) return nullptr;
    return new Check(*call->server_context(), credentials_);
  }

 private:
  class Check : public grpc::experimental::Interceptor {
   public:
    Check(grpc::ServerContextBase& context, const Credentials& credentials)
        : context_(context), credentials_(credentials) {}

    void Intercept(grpc::experimental::InterceptorBatchMethods* batch) override {
      if (batch->QueryInterceptionHookPoint(
              grpc::experimental::InterceptionHookPoints::POST_RECV_INITIAL_METADATA)) {
        const grpc::Status status =
            Authorize(*batch->GetRecvInitialMetadata(), credentials_, Role::kWatcher);
        if (!status.ok()) context_.TryCancel();
      }
      batch->Proceed();
    }

   private:
    grpc::ServerContextBase& context_;
    const Credentials& credentials_;
  };

  const Credentials& credentials_;
};

// Takes requests as bytes, so that nothing is parsed before its sender is known.
template <typename Base>
class RawService : public Base {
 public:
  using grpc::Service::RequestAsyncUnary;
};

// What the completion queue gives back: the next step of some call.
using Step = std::function<void(bool ok)>;

// One call, from before it arrives until gRPC has finished with it.
struct Rpc {
  bool ReadOrFail(google::protobuf::Message& message) {
    grpc::Slice bytes;
    const bool read = request.DumpToSingleSlice(&bytes).ok() &&
                      message.ParseFromArray(bytes.begin(), static_cast<int>(bytes.size()));
    request.Clear();
    if (!read) Fail({grpc::INVALID_ARGUMENT, "the request is malformed"});
    return read;
  }

  // Call one of these once, from any thread.
  void Fail(const grpc::Status& status) { responder.FinishWithError(status, &on_answered); }
  void Answer(const google::protobuf::Message& response) {
    grpc::Slice bytes(response.SerializeAsString());
    responder.Finish(grpc::ByteBuffer(&bytes, 1), grpc::Status::OK, &on_answered);
  }

  // Only for the queue's thread.
  void Release() {
    if (--steps_left == 0) delete this;
  }

  grpc::ServerContext context;
  grpc::ByteBuffer request;
  grpc::ServerAsyncResponseWriter<grpc::ByteBuffer> responder{&context};
  std::stop_source abandoned;
  int steps_left = 2;  // These two.
  Step on_answered = [this](bool /*ok*/) { Release(); };
  Step on_closed = [this](bool /*ok*/) {
    abandoned.request_stop();
    Release();
  };
  Step on_arrived;
};

class GrpcServer : public RpcServer {
 public:
  GrpcServer(RpcServerOptions options, Dispatcher& dispatcher, StatusBoard& board)
      : options_(std::move(options)), dispatcher_(dispatcher), board_(board) {}

  ~GrpcServer() override {
    acceptor_.reset();
    if (server_ != nullptr) {
      dispatcher_.Stop();
      server_->Shutdown(gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                                     gpr_time_from_millis(kShutdownMilliseconds, GPR_TIMESPAN)));
    }
    {
      const std::scoped_lock lock(mutex_);
      closed_ = true;
    }
    if (queue_ == nullptr) return;
    queue_->Shutdown();
    if (thread_.joinable()) thread_.join();
    RunSteps();
  }

  absl::Status Listen() {
    ASSIGN_OR_RETURN(auto listeners, ListenOn(options_.listen));
    port_ = listeners->port;
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    grpc::ServerBuilder builder;
    entrance_ = builder.experimental().AddExternalConnectionAcceptor(
        grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD, Secure(builder));
    builder.SetMaxReceiveMessageSize(kMaxReportBytes);
    // A client that connects and says nothing holds a descriptor for this long.
    builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS, 30'000);
    // Clients may ping as often as they like. Our own pings shed the connections of dead hosts.
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 60'000);
    builder.RegisterService(&service_);
    builder.RegisterService(&health_);
    queue_ = builder.AddCompletionQueue();
    server_ = builder.BuildAndStart();
    if (server_ == nullptr) return absl::InternalError("gRPC could not start its server");

    Offer("Join", Role::kMember, &GrpcServer::Forward<JoinCall>);
    Offer("LeaseJobs", Role::kMember, &GrpcServer::Forward<LeaseCall>);
    Offer("Heartbeat", Role::kMember, &GrpcServer::Forward<HeartbeatCall>);
    Offer("Report", Role::kMember, &GrpcServer::Forward<ReportCall>);
    Offer("Release", Role::kMember, &GrpcServer::Forward<ReleaseCall>);
    Offer("Retry", Role::kMember, &GrpcServer::Forward<RetryCall>);
    Offer("Repair", Role::kMember, &GrpcServer::Forward<RepairCall>);
    Offer("GetStatus", Role::kWatcher, &GrpcServer::GetStatus);
    Accept({kHealthCheck, Role::kWatcher, &GrpcServer::CheckHealth});
    thread_ = std::thread([this] { RunSteps(); });
    acceptor_.emplace(std::move(listeners), options_.spare_descriptors, board_, [this](int socket) {
      grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters connection;
      connection.fd = socket;
      entrance_->HandleNewConnection(&connection);
    });
    return absl::OkStatus();
  }

  int port() const override { return port_; }

 private:
  using Handler = void (GrpcServer::*)(Rpc&);

  static constexpr int kHealthCheck = -1;

  struct Method {
    int index;  // In the coordinator's service, or kHealthCheck.
    Role needed;
    Handler handler;
  };

  std::shared_ptr<grpc::ServerCredentials> Secure(grpc::ServerBuilder& builder) const {
    const Credentials& credentials = options_.credentials;
    if (options_.plaintext) {
      std::vector<std::unique_ptr<grpc::experimental::ServerInterceptorFactoryInterface>> gates;
      gates.push_back(std::make_unique<PlaintextGate>(credentials));
      builder.experimental().SetInterceptorCreators(std::move(gates));
      return grpc::InsecureServerCredentials();
    }
    grpc::SslServerCredentialsOptions tls;
    tls.pem_key_cert_pairs.push_back({credentials.private_key, credentials.certificate});
    auto secure = grpc::SslServerCredentials(tls);
    secure->SetAuthMetadataProcessor(std::make_shared<TlsGate>(credentials));
    return secure;
  }

  void Offer(const std::string& name, Role needed, Handler handler) {
    const auto* service = v1::Run::descriptor()->file()->FindServiceByName("Coordinator");
    const Method method{service->FindMethodByName(name)->index(), needed, handler};
    for (int i = 0; i < kAcceptorsPerMethod; ++i) Accept(method);
  }

  void Accept(const Method& method) {
    auto* rpc = new Rpc;
    rpc->on_arrived = [this, method, rpc](bool ok) {
      if (ok) {
        Serve(method, *rpc);
      } else {
        delete rpc;  // The server is shutting down, and no other step of this call will come.
      }
    };
    rpc->context.AsyncNotifyWhenDone(&rpc->on_closed);
    const auto request = [&](auto& service, int index) {
      service.RequestAsyncUnary(index, &rpc->context, &rpc->request, &rpc->responder, queue_.get(),
                                queue_.get(), &rpc->on_arrived);
    };
    method.index == kHealthCheck ? request(health_, 0) : request(service_, method.index);
  }

  void Serve(const Method& method, Rpc& rpc) {
    const std::scoped_lock lock(mutex_);
    if (closed_) return rpc.Release();
    Accept(method);
    const grpc::Status allowed =
        Authorize(rpc.context.client_metadata(), options_.credentials, method.needed);
    if (!allowed.ok()) return rpc.Fail(allowed);
    (this->*method.handler)(rpc);
  }

  template <typename Call>
  void Forward(Rpc& rpc) {
    Call call;
    if (!rpc.ReadOrFail(call.request)) return;
    call.abandoned = rpc.abandoned.get_token();
    call.reply = [&rpc](const auto& response) {
      if (response.ok()) return rpc.Answer(*response);
      rpc.Fail({static_cast<grpc::StatusCode>(response.status().code()),
                std::string(response.status().message())});
    };
    dispatcher_.Submit(std::move(call));
  }

  void GetStatus(Rpc& rpc) { rpc.Answer(*board_.Read()); }

  void CheckHealth(Rpc& rpc) {
    health::HealthCheckRequest request;
    if (!rpc.ReadOrFail(request)) return;
    if (!request.service().empty() && request.service() != v1::Coordinator::service_full_name()) {
      return rpc.Fail({grpc::NOT_FOUND, "there is no such service"});
    }
    health::HealthCheckResponse response;
    response.set_status(board_.Read()->stall_seconds() > 0
                            ? health::HealthCheckResponse::NOT_SERVING
                            : health::HealthCheckResponse::SERVING);
    rpc.Answer(response);
  }

  void RunSteps() {
    void* step = nullptr;
    bool ok = false;
    // A copy, since a step may delete its call.
    while (queue_->Next(&step, &ok)) Step (*static_cast<Step*>(step))(ok);
  }

  const RpcServerOptions options_;
  Dispatcher& dispatcher_;
  StatusBoard& board_;
  RawService<v1::Coordinator::AsyncService> service_;
  // gRPC's own health service would move all reading to a pool of threads, which slows every call.
  RawService<health::Health::AsyncService> health_;
  std::unique_ptr<grpc::ServerCompletionQueue> queue_;
  std::unique_ptr<grpc::Server> server_;
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> entrance_;
  std::optional<Acceptor> acceptor_;
  int port_ = 0;
  std::mutex mutex_;
  bool closed_ = false;  // Guarded by `mutex_`. Nothing may be added to the queue after this.
  std::thread thread_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<RpcServer>> RpcServer::Start(const RpcServerOptions& options,
                                                            Dispatcher& dispatcher,
                                                            StatusBoard& board) {
  SetUpGrpc();
  auto server = std::make_unique<GrpcServer>(options, dispatcher, board);
  if (absl::Status status = server->Listen(); !status.ok()) return status;
  return server;
}

}  // namespace bitrade

#ifdef __SANITIZE_THREAD__
// A call that is answered on one thread reaches the queue's thread through locks in the system's
// gRPC, which ThreadSanitizer cannot see. This excuses only gRPC's own use of its responder.
extern "C" const char* __tsan_default_suppressions() {
  return "race:grpc::ServerAsyncResponseWriter\nrace:grpc::*::CallOp\n";
}
#endif
