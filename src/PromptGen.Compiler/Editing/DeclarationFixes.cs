using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Editing;

/// <summary>Declares the input of placeholders such as <c>{order.Total:N2}</c>, with the type that they suggest.</summary>
internal sealed class DeclarationFixes(CompiledPrompt prompt)
{
    private const string UsualCulture = "en-US";

    private readonly PromptDocument _document = prompt.Document;

    public Proposal Declare(string name)
    {
        var uses = prompt
            .Source.Nodes.Descendants()
            .OfType<TentativeNode>()
            .Where(node => node.Name == name && node.Escape is null)
            .ToList();
        var title = $"Declare input '{name}'";
        List<Change?> changes = [.. OthersInferred(name), DeclarationOf(name, uses)];
        if (prompt.Culture is not null || !uses.Exists(use => FormatRules.IsCurrency(use.Format ?? "")))
            return new Proposal(title, Joined(changes));

        var culture = HeaderChanges.Add(_document, FrontMatterKeys.Config, $"{{ {Cultures.Key}: {UsualCulture} }}");
        return new Proposal($"{title}, and set the culture {UsualCulture}", Joined([.. changes, culture]));
    }

    /// <summary>The type of what stands <paramref name="depth"/> members into the uses, as Picoschema writes it.</summary>
    private static string SchemaOf(List<TentativeNode> uses, int depth)
    {
        var fields = uses.Where(use => use.Members.Count > depth).GroupBy(use => use.Members[depth]).ToList();
        if (fields.Count > 0)
            return $"{{ {string.Join(", ", fields.Select(field => $"{field.Key}: {SchemaOf([.. field], depth + 1)}"))} }}";

        var formats = uses.Select(use => use.Format).OfType<string>().OrderByDescending(FormatRules.IsCurrency);
        return (formats.Select(FormatBinder.TypeFor).FirstOrDefault() ?? Scalar.String).Names[0];
    }

    /// <summary>A file without front matter gets one header for all the keys, and not one for each.</summary>
    private List<Change?> Joined(List<Change?> changes) =>
        _document.Header is not null || changes.Contains(null)
            ? changes
            :
            [
                Change.Insert(
                    _document.File,
                    0,
                    string.Concat(changes.Select(change => change!.Text)).Replace("---\n---\n", "")
                ),
            ];

    // Once one input is declared, all must be.
    private IEnumerable<Change?> OthersInferred(string name) =>
        prompt
            .Inputs.Where(input => input.IsUndeclared && !input.IsSpecial && input.Name != name)
            .Select(input => HeaderChanges.Declare(_document, input.Name, input.Type.Display));

    private Change? DeclarationOf(string name, List<TentativeNode> uses)
    {
        var schema = SchemaOf(uses, 0);
        var isObject = schema[0] == '{';

        // A key that is there keeps its description, which leaves no place for fields.
        if (_document.FrontMatter.Entry(name) is { } key)
            return new Change(key.KeySpan, $"{name}({(isObject ? "any" : schema)})");

        return isObject
            ? HeaderChanges.Add(_document, name + "(object)", schema)
            : HeaderChanges.Declare(_document, name, schema);
    }
}
