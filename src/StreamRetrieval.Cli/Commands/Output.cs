using System.Diagnostics;
using StreamRetrieval.Cli.Pictures;
using StreamRetrieval.Cli.Terminal;
using StreamRetrieval.Formats.Products;

namespace StreamRetrieval.Cli.Commands;

/// <summary>What <c>run</c> and <c>export</c> leave behind: product files, and pictures of them.</summary>
internal sealed class Output(string folder, FileFormat format, bool withQuicklooks, Reporter reporter) : IDisposable
{
    private readonly ProductFolder files = new(folder, format);
    private readonly Quicklooks? quicklooks = withQuicklooks ? new(folder, reporter) : null;

    public void Write(Product product)
    {
        files.Write(product);
        quicklooks?.Add(product);
    }

    /// <summary>Completes the files, and says what they hold.</summary>
    public void Finish(Stopwatch clock)
    {
        var written = files.Complete();
        reporter.EndProgress();
        written.ForEach(file => Console.WriteLine($"{file.Path}: {file.Rows:N0} rows"));
        quicklooks?.Complete();
        reporter.Log(written.Exists(file => file.Rows > 0) ? $"done in {clock.Elapsed.TotalSeconds:0.0} s" : "there were no products to write");
    }

    public void Dispose() => files.Dispose();
}
