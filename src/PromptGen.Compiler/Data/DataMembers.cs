namespace PromptGen.Compiler.Data;

/// <summary>Reads a mapping's members under the names that the runtime has for a <c>JsonElement</c>'s, so that one reader serves both.</summary>
internal static class DataMembers
{
    public static DataNode? Find(this DataNode node, string name) => node[name];

    public static DataNode GetProperty(this DataNode node, string name) =>
        node.Entry(name)?.Value ?? throw new KeyNotFoundException($"There is no member '{name}'.");

    public static string? TextOf(this DataNode node, string name) => node[name]?.Text;

    public static double? NumberOf(this DataNode node, string name) => (node[name] as DataScalar)?.Number;

    public static bool FlagOf(this DataNode node, string name) => node[name]?.IsTrue == true;

    public static IReadOnlyList<DataNode> ItemsOf(this DataNode node, string name) => node[name]?.Items ?? [];

    public static string[] TextsOf(this DataNode node, string name) =>
        [.. node.ItemsOf(name).Select(item => item.Text ?? "")];

    public static int GetInt32(this DataNode number) => (int)((DataScalar)number).Number!.Value;
}
