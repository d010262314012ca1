using Apache.Arrow;
using StreamRetrieval.Formats.Messages;

namespace StreamRetrieval.Formats.Products;

/// <summary>One scene, or one site's series, as a CF file. Its size is known only at its end, so until then its batches wait on disk.</summary>
internal sealed class NetCdfProduct(string path, TableProduct first) : IProductFile
{
    /// <summary>An image of more cells, as from a producer that never starts its lines afresh, is written as a list of pixels.</summary>
    private const long MostCells = 400_000_000;

    private readonly string spool = path + ".batches.partial";

    /// <summary>Times count from the product's own day. From 1970, readers that turn them into nanoseconds would round them.</summary>
    private readonly DateTime epoch = DateTime.UnixEpoch.AddMilliseconds(first.Batch.UnixMilliseconds(CommonColumns.Time.Name).FirstOrDefault()).Date;
    private readonly List<int> lengths = [];
    private (int Top, int Bottom, int Right) extent = (int.MaxValue, 0, 0);
    private int rows;

    public void Write(RecordBatch batch)
    {
        var body = ArrowMessage.Write(batch);
        using (var file = new FileStream(spool, lengths.Count == 0 ? FileMode.Create : FileMode.Append))
        {
            file.Write(body.Span);
        }

        lengths.Add(body.Length);
        rows += batch.Length;
        if (Pixels(batch) is var (line, column) && batch.Length > 0)
        {
            extent = (Math.Min(extent.Top, line.Min()), Math.Max(extent.Bottom, line.Max()), Math.Max(extent.Right, column.Max()));
        }
    }

    public (string Path, long Rows) Complete()
    {
        var (lines, columns) = (extent.Bottom - extent.Top + 1, extent.Right + 1);
        var isImage = columns > 1 && (long)lines * columns <= MostCells;
        (string Name, int Length)[] dimensions = isImage ? [("line", lines), ("column", columns)] : [(first.Topic switch { Topics.Ground => "time", Topics.Scenes => "temperature_k", _ => "pixel" }, rows)];
        var variables = first.Batch.Schema.FieldsList.Select(field => CfVariables.Of(first.Batch, field, isImage ? [0, 1] : [0], epoch, first.Topic != Topics.Ground)).OfType<NetCdfVariable>().ToList();

        // A variable that bears a dimension's name is its axis, and has no gaps.
        var axes = variables.Where(variable => dimensions.Any(axis => axis.Name == variable.Name)).Select(variable => variable with
        {
            Dimensions = [System.Array.FindIndex(dimensions, axis => axis.Name == variable.Name)],
            Attributes = variable.Attributes.FindAll(attribute => attribute.Name is not ("coordinates" or "_FillValue")),
        }).ToList();
        variables.RemoveAll(variable => axes.Exists(axis => axis.Name == variable.Name));
        using var file = new WholeFile(path);
        var writer = new NetCdfWriter(file.Stream, dimensions, Attributes(), [.. axes, .. variables]);
        foreach (var axis in isImage ? axes : [])
        {
            writer.Put(axis, 0, [.. Enumerable.Range(axis.Name == "line" ? extent.Top : 0, dimensions[axis.Dimensions[0]].Length).Select(index => (double)index)]);
        }

        Fill(writer, isImage ? variables : [.. axes, .. variables], isImage);
        file.Complete();
        File.Delete(spool);
        return (path, rows);
    }

    /// <summary>It holds nothing open. Batches that were not completed stay, as they may be of use.</summary>
    public void Dispose()
    {
    }

    private static (int[] Line, int[] Column)? Pixels(RecordBatch batch) =>
        batch.Schema.GetFieldByName("line") is null ? null : (((Int32Array)batch.Column("line")).Values.ToArray(), ((Int32Array)batch.Column("column")).Values.ToArray());

    private List<(string, object)> Attributes() =>
    [
        ("Conventions", "CF-1.8"),
        ("title", $"StreamRetrieval {first.Topic} product"),
        ("source", $"StreamRetrieval {typeof(NetCdfProduct).Assembly.GetName().Version!.ToString(3)}"),
        (Headers.SchemaVersion, ArrowMessage.Version),
        first.Topic == Topics.Ground ? ("site", first.Key) : ("scene", first.Scene),
    ];

    private void Fill(NetCdfWriter writer, List<NetCdfVariable> variables, bool isImage)
    {
        using var batches = File.OpenRead(spool);
        var done = 0L;
        foreach (var length in lengths)
        {
            var body = new byte[length];
            batches.ReadExactly(body);
            var batch = ArrowMessage.Read(body);
            long[] cells = isImage && Pixels(batch) is var (line, column)
                ? [.. line.Zip(column, (down, across) => (down - extent.Top) * (extent.Right + 1L) + across)] : [.. Enumerable.Range(0, batch.Length).Select(row => done + row)];
            int[] runs = [.. Enumerable.Range(0, cells.Length).Where(row => row == 0 || cells[row] != cells[row - 1] + 1), cells.Length];
            foreach (var variable in variables)
            {
                var values = CfVariables.Values(batch, variable.Name, epoch);
                for (var run = 0; run + 1 < runs.Length; run++)
                {
                    writer.Put(variable, cells[runs[run]], values.AsSpan(runs[run]..runs[run + 1]));
                }
            }

            done += batch.Length;
        }
    }
}
