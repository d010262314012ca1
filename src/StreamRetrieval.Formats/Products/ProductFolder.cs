using Apache.Arrow;
using Apache.Arrow.Ipc;
using StreamRetrieval.Formats.Messages;

namespace StreamRetrieval.Formats.Products;

internal enum FileFormat
{
    Arrow,
    Csv,
    NetCdf,
}

/// <summary>A file of batches that all have the same columns.</summary>
internal interface IProductFile : IDisposable
{
    void Write(RecordBatch batch);

    /// <summary>Gives the file its name, and says what it holds.</summary>
    (string Path, long Rows) Complete();
}

/// <summary>Writes products to a folder: a file for each topic, or in netCDF for each scene or site.</summary>
/// <remarks>A file has one set of columns. Batches with other columns, as after a change of <c>--methods</c>, go to <c>imager-2</c> and so on.</remarks>
internal sealed class ProductFolder(string folder, FileFormat format) : IDisposable
{
    private readonly DirectoryInfo made = Directory.CreateDirectory(folder);
    private readonly OrderedDictionary<(string Topic, string Key, string Columns), (IProductFile File, string Scene)> open = [];
    private readonly List<(string Path, long Rows)> completed = [];
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
    private readonly WholeFile alerts = new(Path.Combine(folder, "alerts.jsonl"));
    private long alertCount;

    /// <summary>A name comes from a message, so it must not be able to leave the folder.</summary>
    public static string SafeName(string name) => string.Concat(name.TakeLast(100).Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' ? letter : '_'));

    public void Write(Product product)
    {
        if (product is TableProduct rows)
        {
            FileFor(rows).Write(rows.Batch);
            return;
        }

        alerts.Stream.Write([.. product.Body().Span, (byte)'\n']);
        alertCount++;
    }

    /// <summary>Finishes the files, and says what each holds.</summary>
    public List<(string Path, long Rows)> Complete()
    {
        completed.AddRange(open.Values.Select(entry => entry.File.Complete()));
        alerts.Complete();
        return [.. completed, (alerts.Path, alertCount)];
    }

    public void Dispose()
    {
        open.Values.ToList().ForEach(entry => entry.File.Dispose());
        alerts.Dispose();
    }

    // A netCDF file is finished when its key moves on to another scene.
    private IProductFile FileFor(TableProduct product)
    {
        var (key, scene) = format != FileFormat.NetCdf ? ("", "") : (product.Key, product.Topic == Topics.Ground ? product.Key : product.Scene);
        var slot = (product.Topic, key, string.Join(',', product.Batch.Schema.FieldsList.Select(field => field.Name)));
        if (open.TryGetValue(slot, out var entry) && entry.Scene == scene)
        {
            return entry.File;
        }

        completed.AddRange(entry.File is null ? [] : [entry.File.Complete()]);
        var stem = scene.Length > 0 && names.Contains(product.Topic) ? $"{product.Topic}-{SafeName(scene)}" : product.Topic;
        var path = Path.Combine(made.ToString(), Enumerable.Range(1, int.MaxValue).Select(copy => copy == 1 ? stem : $"{stem}-{copy}").First(names.Add));
        return (open[slot] = (format == FileFormat.NetCdf ? new NetCdfProduct(path + ".nc", product) : new Table(product.Batch.Schema, new(path + (format == FileFormat.Csv ? ".csv" : ".arrow")), format), scene)).Item1;
    }

    private sealed class Table(Schema schema, WholeFile file, FileFormat format) : IProductFile
    {
        private readonly ArrowFileWriter? arrow = format == FileFormat.Arrow ? new(file.Stream, schema, leaveOpen: true) : null;
        private readonly CsvWriter? csv = format == FileFormat.Csv ? new(file.Stream, schema) : null;
        private long rows;

        public void Write(RecordBatch batch)
        {
            arrow?.WriteRecordBatch(batch);
            csv?.Write(batch);
            rows += batch.Length;
        }

        public (string, long) Complete()
        {
            arrow?.WriteEnd();
            file.Complete();
            return (file.Path, rows);
        }

        public void Dispose()
        {
            arrow?.Dispose();
            file.Dispose();
        }
    }
}
