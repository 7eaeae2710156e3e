using PromptGen.Compiler.Types;
using PromptGen.Tool.Projects;

namespace PromptGen.Tool.Preview;

/// <summary>The kind of control that edits a value.</summary>
internal enum Control
{
    Text,
    Number,
    Switch,
    Select,
    Json,
    List,
    Record,
}

/// <summary>How the page edits a value. Values travel as JSON text, because JavaScript would round their numbers.</summary>
internal sealed record FormShape(Control Kind, string Type, string Blank)
{
    public IReadOnlyList<string>? Options { get; init; }

    public FormShape? Item { get; init; }

    public string? Discriminator { get; init; }

    /// <summary>A record's sets of members. It has just one, without a tag, unless it is polymorphic.</summary>
    public IReadOnlyList<FormCase>? Cases { get; init; }
}

internal sealed record FormCase(string Name, string? Tag, string Blank, IReadOnlyList<FormMember> Members);

/// <summary>A member of a record. One that <paramref name="NeedsNull"/> is left out by giving it null.</summary>
internal sealed record FormMember(
    string Name,
    string? Description,
    bool Optional,
    bool NeedsNull,
    bool Computed,
    FormShape Shape
);

/// <summary>Lays out the form for one input.</summary>
internal sealed class FormShapeBuilder
{
    // Types that share their members' types unfold into a tree of any size.
    private const int MostRecords = 200;

    // From this depth on, a blank value has no optional members, and the lists in it are empty.
    private const int BareDepth = 2;

    private readonly HashSet<RecordShape> _enclosing = [];
    private int _records;

    /// <summary>Null for an input that one control edits.</summary>
    public static FormShape? For(PromptType type) =>
        new FormShapeBuilder().Build(type) is { Kind: Control.List or Control.Record } shape ? shape : null;

    public static Control ControlFor(PromptType type) =>
        type switch
        {
            EnumType { Shape.IsFlags: false } => Control.Select,
            { IsBool: true } => Control.Switch,
            { IsNumber: true } => Control.Number,
            { IsText: true } or { IsDate: true } or MediaType or ErrorType => Control.Text,
            _ => Control.Json,
        };

    public static List<string>? OptionsFor(PromptType type) =>
        type is EnumType { Shape.IsFlags: false } choice ? [.. choice.Shape.Values.Select(value => value.Text)] : null;

    public static string NameFor(PromptType type) => ControlFor(type) == Control.Select ? "choice" : type.Display;

    private FormShape Build(PromptType type)
    {
        var plain = new FormShape(ControlFor(type), NameFor(type), BlankValue.Of(type, BareDepth).ToString());
        return type switch
        {
            ListType list => plain with { Kind = Control.List, Item = Build(list.Item) },
            RecordType record when _records < MostRecords && !_enclosing.Contains(record.Shape) => Unfold(
                plain,
                record.Shape
            ),
            _ => plain with { Options = OptionsFor(type) },
        };
    }

    private FormShape Unfold(FormShape plain, RecordShape shape)
    {
        _records++;
        _enclosing.Add(shape);
        var variants = shape.Variants.FindAll(variant => variant.Tag is not null);
        if (!shape.IsAbstract)
            variants.Insert(0, new Variant(null, shape));
        var cases = variants.ConvertAll(variant => CaseOf(variant, shape.Discriminator));
        _enclosing.Remove(shape);

        return cases is [] or [{ Tag: null, Members: [] }]
            ? plain
            : plain with
            {
                Kind = Control.Record,
                Discriminator = cases.Exists(one => one.Tag is not null) ? shape.Discriminator : null,
                Cases = cases,
            };
    }

    private FormCase CaseOf(Variant variant, string discriminator) =>
        new(
            variant.Tag?.Text ?? new RecordType(variant.Shape).Display,
            variant.Tag?.ToString(),
            BlankValue.OfVariant(variant, discriminator, BareDepth).ToString(),
            [
                .. variant
                    .Shape.Fields.Where(member => variant.Tag is null || member.Name != discriminator)
                    .Select(member => new FormMember(
                        member.Name,
                        member.Type.Description,
                        member.Type.IsNullable,
                        member.Clr.Absence != Absence.ByType,
                        Limitations.IsComputed(variant.Shape, member),
                        Build(member.Type)
                    )),
            ]
        );
}
