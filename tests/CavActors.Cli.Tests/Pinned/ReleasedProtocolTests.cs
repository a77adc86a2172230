using System.Text.Json.Nodes;

namespace CavActors.Cli.Tests;

/// <summary>protocol.jsonl is a conversation of two episodes with release 0.2, without the keys that vary from run to run.</summary>
public sealed class ReleasedProtocolTests : IDisposable
{
    private static readonly string Folder = PinnedRunTests.FolderOf(SecondReleaseTests.Release);

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public async Task The_same_messages_get_answers_with_every_key_and_value_that_they_had()
    {
        var conversation = File.ReadLines(Path.Combine(Folder, "protocol.jsonl")).Select(line => JsonNode.Parse(line)).ToList();
        var expected = conversation.Select(turn => turn["tool"]).OfType<JsonNode>().ToList();
        File.Copy(Path.Combine(Folder, "street.yaml"), tool.PathOf("street.yaml"));
        var env = tool.Start("env street.yaml --set copies=2 --set duration_s=60 --store none");

        foreach (var message in conversation.Select(turn => turn["program"]).OfType<JsonNode>())
        {
            await env.StandardInput.WriteLineAsync(message.ToJsonString());
        }

        env.StandardInput.Close();
        var outcome = await Tool.FinishAsync(env);

        var answers = outcome.Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal((0, expected.Count), (outcome.ExitCode, answers.Length));
        Assert.All(expected, (released, index) => AssertKept(released, JsonNode.Parse(answers[index])));
    }

    /// <summary>Later releases may add keys.</summary>
    private static void AssertKept(JsonNode released, JsonNode now)
    {
        switch (released)
        {
            case JsonObject keys:
                Assert.Subset(now.AsObject().Select(key => key.Key).ToHashSet(), keys.Select(key => key.Key).ToHashSet());
                Assert.All(keys, key => AssertKept(key.Value, now[key.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now.AsArray().Count);
                Assert.All(items, (item, index) => AssertKept(item, now[index]));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(released, now), $"{now?.GetPath()} was {released}, and is {now}.");
                break;
        }
    }
}
