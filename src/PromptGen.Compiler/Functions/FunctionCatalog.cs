using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Functions;

/// <summary>The functions of one syntax, by name.</summary>
internal sealed class FunctionCatalog(IReadOnlyList<FunctionSymbol> functions)
{
    public static readonly FunctionCatalog Empty = new([]);

    private readonly Dictionary<string, FunctionSymbol> _byName = functions.ToDictionary(function => function.Name);

    public IReadOnlyList<FunctionSymbol> All => functions;

    public IEnumerable<string> Names => functions.Select(function => function.Name);

    public FunctionSymbol? Find(string name) => _byName.TryGetValue(name, out var function) ? function : null;

    /// <summary>Functions that differ only in their names.</summary>
    public static IEnumerable<FunctionSymbol> Alike(string[] names, Parameter[] parameters, ResultRule result) =>
        names.Select(name => new FunctionSymbol(name, parameters, result));
}
