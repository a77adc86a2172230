using CavActors.Core;

namespace CavActors.Cli.Output;

/// <summary>Writes files that do not exist yet. One that does may hold someone's edits or an earlier result.</summary>
internal static class NewFile
{
    /// <summary>Fails now as <see cref="Write"/> would later.</summary>
    public static void RequireWritable(string path)
    {
        Create(path).Dispose();
        File.Delete(path);
    }

    public static void Write(string path, Action<TextWriter> write)
    {
        using var writer = new StreamWriter(Create(path));
        write(writer);
    }

    /// <summary>For long writes. The file gets its name only once it is whole, so half of one is never taken for all.</summary>
    public static async Task<T> WriteAsync<T>(string path, Func<Stream, Task<T>> write)
    {
        RequireWritable(path);
        var partialPath = $"{path}.{Environment.ProcessId}.partial";
        try
        {
            T result;
            await using (var output = Create(partialPath))
            {
                result = await write(output);
            }

            File.Move(partialPath, path);
            return result;
        }
        finally
        {
            File.Delete(partialPath);
        }
    }

    /// <summary>Makes the folder, or accepts an empty one.</summary>
    public static void PrepareFolder(string path)
    {
        try
        {
            if (Directory.CreateDirectory(path).EnumerateFileSystemInfos().Any())
            {
                throw new BadInputException($"{path} is not empty, and nothing is overwritten. Choose another --out.");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"Cannot make the folder '{path}'. {error.Message}");
        }
    }

    private static FileStream Create(string path)
    {
        try
        {
            return new FileStream(path, FileMode.CreateNew);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                Path.Exists(path) ? $"{path} exists already, and is not overwritten." : $"Cannot write '{path}'. {error.Message}");
        }
    }
}
