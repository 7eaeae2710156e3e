using Microsoft.Data.Sqlite;

namespace WebApi;

public sealed record Order(int Id, string Customer, string Product, string Status);

/// <summary>A stored reply, with the hash of the prompt that asked for it.</summary>
public sealed record Note(string Topic, string Text, string PromptHash);

/// <summary>The shop's SQLite database. Its methods are synchronous, as SQLite is.</summary>
internal sealed class Shop
{
    private readonly string _connection;

    public Shop(string file)
    {
        _connection = new SqliteConnectionStringBuilder { DataSource = file }.ToString();
        Execute(
            """
            CREATE TABLE IF NOT EXISTS orders (id INTEGER PRIMARY KEY, customer TEXT, product TEXT, status TEXT);
            CREATE TABLE IF NOT EXISTS notes (topic TEXT, text TEXT, prompt_hash TEXT);
            INSERT OR IGNORE INTO orders VALUES (1, 'Ada', 'an anvil', 'shipped'), (2, 'Lin', 'a rope', 'delayed');
            """
        );
    }

    public Order? FindOrder(int id) =>
        Query("SELECT * FROM orders WHERE id = $id", ReadOrder, new SqliteParameter("$id", id)).SingleOrDefault();

    public List<Order> Orders() => Query("SELECT * FROM orders ORDER BY id", ReadOrder);

    public List<Note> NotesOn(string topic) =>
        Query(
            "SELECT * FROM notes WHERE topic = $topic ORDER BY rowid",
            row => new Note(row.GetString(0), row.GetString(1), row.GetString(2)),
            new SqliteParameter("$topic", topic)
        );

    public void Add(Note note) =>
        Execute(
            "INSERT INTO notes VALUES ($topic, $text, $hash)",
            new("$topic", note.Topic),
            new("$text", note.Text),
            new("$hash", note.PromptHash)
        );

    private static Order ReadOrder(SqliteDataReader row) =>
        new(row.GetInt32(0), row.GetString(1), row.GetString(2), row.GetString(3));

    private void Execute(string sql, params SqliteParameter[] values) => Query(sql, row => row.FieldCount, values);

    private List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params SqliteParameter[] values)
    {
        using var connection = new SqliteConnection(_connection);
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.Parameters.AddRange(values);
        using var rows = command.ExecuteReader();
        var results = new List<T>();
        while (rows.Read())
            results.Add(read(rows));
        return results;
    }
}
