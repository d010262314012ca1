namespace StreamRetrieval.Formats.Inputs;

/// <summary>Where readers say what went wrong with one file, so that they can go on with the others.</summary>
internal interface IInputReport
{
    /// <summary>The file, or a part of it, could not be used.</summary>
    void Failed(string path, string cause);

    /// <summary>Nothing was lost, but the user should know.</summary>
    void Note(string text);
}

internal static class InputReport
{
    /// <summary>Runs one file's reader, and reports whatever stops it. Libraries throw all manner of exceptions on a damaged file.</summary>
    public static TResult? Try<TResult>(this IInputReport report, string path, Func<TResult> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            report.Failed(path, Cause(error));
            return default;
        }
    }

    /// <summary>The same for a reader that gives nothing. False if it failed.</summary>
    public static bool Try(this IInputReport report, string path, Action read) => report.Try(path, () =>
    {
        read();
        return true;
    });

    public static string Cause(Exception error) => error is InvalidDataException ? error.Message
        : error.GetBaseException().Message.ReplaceLineEndings(" ") is var cause && error is IOException or UnauthorizedAccessException ? cause : $"it is damaged ({cause})";
}
