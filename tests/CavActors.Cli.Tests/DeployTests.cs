using System.Text.RegularExpressions;
using CavActors.Actors.Tests;
using YamlDotNet.RepresentationModel;

namespace CavActors.Cli.Tests;

/// <summary>What can be checked of the deployment files without a container engine.</summary>
public sealed class DeployTests
{
    private static readonly YamlNode Compose = Read("docker-compose.yml");

    [Fact]
    public void Compose_publishes_on_loopback_only_and_holds_no_secret()
    {
        var values = Compose.AllNodes.OfType<YamlMappingNode>().SelectMany(section => section.Children)
            .ToLookup(entry => $"{entry.Key}", entry => entry.Value);

        Assert.Equal(3, values["ports"].Count());
        Assert.All(values["ports"].SelectMany(Words), port => Assert.StartsWith("127.0.0.1:", port));
        Assert.All(
            ["PGPASSWORD", "POSTGRES_PASSWORD", "CAVACTORS_TOKEN"],
            key => Assert.Matches(@"^\$\{\w+:\?", $"{values[key].Distinct().Single()}"));
    }

    [Fact]
    public void Kubernetes_does_not_roll_a_new_release_into_a_running_cluster() =>
        Assert.Equal("OnDelete", $"{Read("deploy/kubernetes/nodes.yaml")["spec"]["updateStrategy"]["type"]}");

    // The API server refuses OnDelete beside the rollingUpdate that it gave an older StatefulSet by default. Null removes that.
    [Fact]
    public void Kubernetes_is_told_to_drop_the_rolling_update_of_an_older_release() =>
        Assert.Equal("null", $"{Read("deploy/kubernetes/nodes.yaml")["spec"]["updateStrategy"]["rollingUpdate"]}");

    [Fact]
    public void Kubernetes_mounts_the_authority_that_the_manuals_store_names()
    {
        var manual = File.ReadAllText(Path.Combine(Workspace.Root, "docs", "deploy.md"));
        var named = Regex.Match(manual, @"--from-literal=store='[^']*sslrootcert=(?<folder>/[\w-]+)/(?<file>[\w.]+)'").Groups;
        var pod = Read("deploy/kubernetes/nodes.yaml")["spec"]["template"]["spec"];

        var mount = ((YamlSequenceNode)pod["containers"][0]["volumeMounts"]).Single(each => $"{each["mountPath"]}" == named["folder"].Value);
        var volume = ((YamlSequenceNode)pod["volumes"]).Single(each => each["name"].Equals(mount["name"]));

        Assert.Contains($"create secret generic {volume["secret"]["secretName"]} --from-file={named["file"]}=", manual);
    }

    [TheoryNeeding(Need.PostgreSql)]
    [InlineData("compose", "http", "")]
    [InlineData("kubernetes", "https", "--tls-ca DIR/ca.crt")]
    public async Task A_node_works_with_the_deployed_arguments_moved_to_loopback(string deployment, string scheme, string trust)
    {
        using var store = ScratchStore.PostgreSql();
        using var tool = new Tool { Token = "0123456789abcdef" };
        Loopback.WriteCertificate(tool);
        var ports = Loopback.FreePorts();
        var deployed = deployment == "compose"
            ? Compose["services"]["node1"]["command"]
            : Read("deploy/kubernetes/nodes.yaml")["spec"]["template"]["spec"]["containers"][0]["args"];
        var arguments = Words(deployed).Select(word => word.Split('=')[0] switch
        {
            "--store" => $"--store={store.Location}",
            var name and ("--host" or "--advertise") => $"{name}=127.0.0.1",
            _ => word.Replace("/tls/", "DIR/"),
        });
        await Loopback.AwaitStartAsync(
            tool.Start($"{string.Join(' ', arguments)} --port {ports.Cluster} --http-port {ports.Http}"));
        var run = $"run PAPER --set vehicles=5 --set step_s=0.1 --json --cluster {scheme}://127.0.0.1:{ports.Http} {trust}";

        Assert.Equal("finished", (string)(await Tool.FinishAsync(tool.Start(run))).Json["status"]);
        Assert.Contains("token is missing or wrong", (await tool.CallAsync(run)).Error);
    }

    private static IEnumerable<string> Words(YamlNode list) => ((YamlSequenceNode)list).Select(word => $"{word}");

    private static YamlNode Read(string path)
    {
        using var reader = File.OpenText(Path.Combine(Workspace.Root, path));
        var stream = new YamlStream();
        stream.Load(reader);
        return stream.Documents[0].RootNode;
    }
}
