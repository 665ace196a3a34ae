using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [
    (name = "main", worker = (
      modules = [(name = "worker", esModule = embed "worker.bundle.js")],
      compatibilityDate = "2025-01-01",
    )),
    (name = "warm", worker = (
      modules = [(name = "worker", esModule = embed "warm.bundle.js")],
      compatibilityDate = "2026-12-01",
    )),
    # Replaces the default network, so that the worker can reach nothing.
    (name = "internet", network = (allow = [])),
  ],
  sockets = [
    (name = "main", address = "127.0.0.1:0", service = "main"),
    (name = "warm", address = "127.0.0.1:0", service = "warm"),
  ],
);
