using System.Net;
using System.Net.Sockets;
using Akka.Hosting;
using Akka.TestKit.Xunit2;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;

namespace CavActors.Actors.Tests;

public class StoreTests
{
    [Fact]
    public Task Sqlite_refuses_a_second_writer() => CheckSecondWriterAsync(ScratchStore.Sqlite);

    [FactNeeding(Need.PostgreSql)]
    public Task PostgreSql_refuses_a_second_writer() => CheckSecondWriterAsync(ScratchStore.PostgreSql);

    [FactNeeding(Need.PostgreSql)]
    public void A_missing_database_is_bad_input_that_shows_no_password()
    {
        using var store =
            Store.Parse(new UriBuilder(Workspace.PostgreSqlUrl) { Password = "hunter2", Path = "no_such_database" }.Uri.AbsoluteUri);

        var message = Assert.ThrowsAny<BadInputException>(store.PrepareForWriting).Message;

        Assert.Contains("no_such_database", message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Theory]
    [InlineData("postgres://cav:hunter%402@localhost:5433/runs", "postgres://cav@localhost:5433/runs")]
    [InlineData("postgresql://localhost/runs?password=hunter2&sslmode=verify-full", "postgresql://localhost/runs?sslmode=verify-full")]
    [InlineData("postgres://localhost/runs?%70assword=hunter2&sslpassword=hunter2&user=a@b", "postgres://localhost/runs?user=a@b")]
    public void The_name_of_a_store_has_no_password(string url, string name)
    {
        var store = Assert.IsType<PostgresStore>(Store.Parse(url));

        Assert.Equal((name, true), (store.Name, store.HasPassword));
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task Of_several_hosts_the_one_that_answers_is_used()
    {
        using var scratch = ScratchStore.PostgreSql();
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var server = new Uri(scratch.Location).Authority;
        var hosts = scratch.Location.Replace(server, $"{closed.LocalEndPoint},{server}");
        using var store = Store.Parse($"{hosts}?connect_timeout=60&target_session_attrs=read-write");

        Assert.Equal(Sample.DirectDigest(), (await Sample.RunAsync(store, Sample.Start())).Digest);
    }

    [FactNeeding(Need.PostgreSql)]
    public void The_only_host_must_be_of_the_kind_that_is_asked_for_too()
    {
        using var scratch = ScratchStore.PostgreSql();
        using Store primary = Store.Parse($"{scratch.Location}?target_session_attrs=primary"),
            standby = Store.Parse($"{scratch.Location}?target_session_attrs=standby");

        primary.PrepareForWriting();

        Assert.Contains("The server is not standby", Assert.ThrowsAny<BadInputException>(standby.PrepareForWriting).Message);
    }

    [Fact]
    public void A_full_disk_is_not_blamed_on_another_writer()
    {
        using var scratch = ScratchStore.Sqlite();
        scratch.Store.PrepareForWriting();
        using var connection = scratch.Store.Open();
        connection.Execute("PRAGMA max_page_count = 1");

        var full = Record.Exception(() => connection.Execute("CREATE TABLE big AS SELECT zeroblob(100000)"));

        Assert.StartsWith("The store's disk is full.", Causes.Describe(full));
    }

    [Theory]
    [InlineData("postgres://cav:hunter2@one,two/runs?port=1,2,3")]
    [InlineData("postgres://cav:hunter2@localhost/runs?connect_timeout=soon")]
    [InlineData("postgres://cav:hunter2@localhost:port/runs")]
    [InlineData("postgres://cav:12/hunter2@localhost/runs")]
    [InlineData("postgres://localhost/runs?hunter2")]
    [InlineData("mysql://cav:hunter2@localhost/runs")]
    [InlineData("Host=localhost;Password=hunter2")]
    public void A_malformed_url_is_refused_without_being_quoted(string url) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<BadInputException>(() => Store.Parse(url)).Message);

    private static async Task CheckSecondWriterAsync(Func<ScratchStore> createStore)
    {
        using var scratch = createStore();
        await using var late = await Engine.StartAsync(scratch.Store, Sample.Options);

        // The late coordinator reads the journal while it is empty, and so believes that the name is free.
        var probe = new TestKit(late.System).CreateTestProbe();
        ActorRegistry.For(late.System).Get<RunCoordinator>().Tell(new ResumeRun(Sample.Run), probe);
        await probe.ExpectMsgAsync<RunRefused>(Sample.Patience);
        await Sample.RunAsync(scratch.Store, Sample.Start());

        var error = await Assert.ThrowsAsync<RunFailedException>(() => late.RunAsync(Sample.Start(copies: 2)).WaitAsync(Sample.Patience));

        Assert.StartsWith("Run a: the store refused row 1. Is another process writing this run?", error.Message);
        Assert.Equal(Sample.DirectDigest(), new RunReplay(scratch.Store, Sample.Run).Execute().Digest);
    }
}
