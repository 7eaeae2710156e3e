using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Tool.Lsp.Files;
using PromptGen.Tool.Lsp.Protocol;

namespace PromptGen.Tool.Lsp.Features;

/// <summary>Leads from a prompt file into the project's C#.</summary>
internal static class Declarations
{
    public static Place? OfMember(EditedFile file, NamedSymbol symbol) =>
        symbol.ClrMember is var (type, member) ? file.Root.Project.FindDeclaration(type, member) : null;

    /// <summary>The type of the name at a position, or of its items.</summary>
    public static IEnumerable<Place> OfTypeOf(EditedFile file, Position position) =>
        Of(file, file.MeaningsAt(position).SelectMany(meaning => ClrNamesIn(meaning.Reference.Type).Take(1)));

    /// <summary>The type that the front matter names at a position.</summary>
    public static IEnumerable<Place> OfTypeName(EditedFile file, Position position)
    {
        var (text, offset) = (file.Source.Text, position.OffsetIn(file.Source));
        if (file.Own?.Prompt is not { Document.Header: { } header } prompt || offset > header.End)
            return [];

        var before = text[..offset].Reverse().TakeWhile(IsInName).Count();
        var word = string.Concat(text.Skip(offset - before).TakeWhile(IsInName));
        var used = prompt.Inputs.Select(input => input.Type).Append(prompt.Output).SelectMany(ClrNamesIn);
        return Of(
            file,
            used.Where(name => word.Length > 0 && name.Split('<')[0].Split('.', ':')[^1].TrimStart('@') == word)
        );
    }

    private static bool IsInName(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    private static IEnumerable<string> ClrNamesIn(PromptType? type) =>
        (type?.Reach() ?? [])
            .Select(part => (part as RecordType)?.Shape.ClrName ?? (part as EnumType)?.Shape.ClrName)
            .OfType<string>();

    private static IEnumerable<Place> Of(EditedFile file, IEnumerable<string> types) =>
        types.Distinct().Select(type => file.Root.Project.FindDeclaration(type, null)).OfType<Place>();
}
