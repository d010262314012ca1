using Apache.Arrow;
using Apache.Arrow.Ipc;

namespace StreamRetrieval.Formats.Products;

internal enum FileFormat
{
    Arrow,
    Csv,
}

/// <summary>Writes products to a folder, one file for each topic.</summary>
/// <remarks>A file has one set of columns. Batches with other columns, as after a change of <c>--methods</c>, go to <c>imager-2</c> and so on.</remarks>
internal sealed class ProductFolder(string folder, FileFormat format) : IDisposable
{
    private readonly DirectoryInfo made = Directory.CreateDirectory(folder);
    private readonly List<Table> tables = [];
    private readonly WholeFile alerts = new(Path.Combine(folder, "alerts.jsonl"));
    private long alertCount;

    public void Write(Product product)
    {
        if (product is TableProduct rows)
        {
            Write(rows);
            return;
        }

        alerts.Stream.Write([.. product.Body().Span, (byte)'\n']);
        alertCount++;
    }

    /// <summary>Finishes the files, and says what each holds.</summary>
    public List<(string Path, long Rows)> Complete()
    {
        var files = tables.ConvertAll(table => table.Complete());
        alerts.Complete();
        return [.. files, (alerts.Path, alertCount)];
    }

    public void Dispose()
    {
        tables.ForEach(table => table.Dispose());
        alerts.Dispose();
    }

    private void Write(TableProduct product)
    {
        var ofTopic = tables.FindAll(table => table.Topic == product.Topic);
        var table = ofTopic.Find(table => table.Schema.FieldsList.Select(field => field.Name).SequenceEqual(product.Batch.Schema.FieldsList.Select(field => field.Name)));
        if (table is null)
        {
            var name = $"{product.Topic}{(ofTopic.Count == 0 ? "" : $"-{ofTopic.Count + 1}")}.{(format == FileFormat.Csv ? "csv" : "arrow")}";
            tables.Add(table = new Table(product.Topic, product.Batch.Schema, new WholeFile(Path.Combine(made.ToString(), name)), format));
        }

        table.Write(product.Batch);
    }

    private sealed class Table(string topic, Schema schema, WholeFile file, FileFormat format) : IDisposable
    {
        private readonly ArrowFileWriter? arrow = format == FileFormat.Arrow ? new(file.Stream, schema, leaveOpen: true) : null;
        private readonly CsvWriter? csv = format == FileFormat.Csv ? new(file.Stream, schema) : null;
        private long rows;

        public string Topic => topic;

        public Schema Schema => schema;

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
