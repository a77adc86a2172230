using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CavActors.Cli.Tests;

/// <summary>Ports, certificates and signals for the nodes that tests start.</summary>
internal static class Loopback
{
    /// <summary>Holds a port on which connections are refused.</summary>
    public static Socket ClosedPort()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket;
    }

    public static (int Cluster, int Http) FreePorts()
    {
        using Socket first = ClosedPort(), second = ClosedPort();
        return (((IPEndPoint)first.LocalEndPoint).Port, ((IPEndPoint)second.LocalEndPoint).Port);
    }

    /// <summary>A port that is free at each of these offsets. It lies below those that the system hands out, so that it stays free.</summary>
    public static int FreeRun(int[] offsets)
    {
        var taken = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Select(listener => listener.Port).ToHashSet();
        while (true)
        {
            var first = Random.Shared.Next(20_000, 30_000);
            if (!offsets.Any(offset => taken.Contains(first + offset)))
            {
                return first;
            }
        }
    }

    /// <summary>Writes ca.crt, tls.crt and tls.key into the tool's folder. The certificate is its own authority.</summary>
    public static void WriteCertificate(Tool tool)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) = (new CertificateRequest("CN=node", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        File.WriteAllText(tool.PathOf("ca.crt"), certificate.ExportCertificatePem());
        File.WriteAllText(tool.PathOf("tls.crt"), certificate.ExportCertificatePem());
        File.WriteAllText(tool.PathOf("tls.key"), key.ExportPkcs8PrivateKeyPem());
    }

    public static async Task AwaitStartAsync(Process node)
    {
        var said = "";
        while (!said.Contains("has started", StringComparison.Ordinal))
        {
            said += await node.StandardError.ReadLineAsync()
                .WaitAsync(TimeSpan.FromMinutes(2)) ?? throw new InvalidOperationException(said);
        }
    }

    public static async Task<Outcome> SignalAsync(Process process, string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]);
        return await Tool.FinishAsync(process);
    }
}
