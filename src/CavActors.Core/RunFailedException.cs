namespace CavActors.Core;

/// <summary>A run that failed or cannot be trusted. The message names the run, the place and the cause.</summary>
internal class RunFailedException(string message) : Exception(message);
