using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>
/// Writes the views through which a reply is read while it streams. They are nested in the prompt's class, so they take no
/// name from a namespace.
/// </summary>
internal sealed class PartialTypeEmitter
{
    public const string Prefix = "Partial";
    private const string Reader = ReservedNames.ReadPartialCore;
    private const string Value = "global::PromptGen.PartialValue";
    private const string Values = CodeStyle.Services + "PartialValues";
    private const string Collections = "global::System.Collections.Generic.";

    private readonly CodeStyle _style;
    private readonly Converters _converters;
    private readonly PromptType _output;
    private readonly string _owner;
    private readonly List<View> _views = [];
    private readonly Dictionary<RecordShape, View> _declared = [];

    private PartialTypeEmitter(CompiledPrompt prompt, PromptType output, CodeStyle style, Converters converters)
    {
        _style = style;
        _converters = converters;
        _output = output;
        _owner = style.Global(prompt.Path.Namespace, prompt.Path.ClassName);

        var records = output.Reach().OfType<RecordType>().Select(record => record.Shape).ToList();
        var fields = records.SelectMany(shape => shape.Fields).ToList();
        HashSet<string> taken =
        [
            prompt.Path.ClassName,
            .. prompt.Inputs.Select(input => input.Property),
            .. fields.Select(member => member.Property),
            .. style.UserParts.Where(part => part.Name == _owner).SelectMany(part => part.PartialNames),
        ];
        View Add(RecordShape shape, View? parent)
        {
            _views.Add(new View(shape, Names.Unique(Prefix + NounOf(shape, prompt.Path.Name), taken), parent));
            return _views[_views.Count - 1];
        }

        // A derived type that is never named by itself needs no view but the one below its base.
        var named = fields.Select(member => member.Type).Prepend(output).Select(Innermost).OfType<RecordType>();
        foreach (var shape in named.Select(record => record.Shape).Distinct())
        {
            var view = _declared[shape] = Add(shape, parent: null);
            foreach (var variant in shape.Variants)
                view.Variants.Add(variant.Shape == shape ? view : Add(variant.Shape, view));
        }
    }

    public string BaseClass => $"global::PromptGen.Prompt<{_style.TypeOf(_output)}, {TypeOf(Root)}>";

    /// <summary>A reply that is null gives no partial value.</summary>
    private PromptType Root => _output with { IsNullable = false };

    /// <returns>Null for a prompt without a typed reply, and for one whose class could not take another base.</returns>
    public static PartialTypeEmitter? For(CompiledPrompt prompt, CodeStyle style, Converters converters)
    {
        var owner = style.Global(prompt.Path.Namespace, prompt.Path.ClassName);
        var isBaseFixed =
            style.UserParts.Any(part => part.Name == owner && part.StatesBase)
            || prompt.Inputs.Any(input => input.Property == Reader);
        return prompt.Output is { } output && !isBaseFixed
            ? new PartialTypeEmitter(prompt, output, style, converters)
            : null;
    }

    public void Write(CodeWriter code)
    {
        code.Gap();
        code.Line($"protected override {TypeOf(Root)} {Reader}({Value} value) => {Read("value", Root)};");
        _views.ForEach(view => WriteClass(code, view));
    }

    private static PromptType Innermost(PromptType type) =>
        type switch
        {
            ListType list => Innermost(list.Item),
            MapType map => Innermost(map.Value),
            _ => type,
        };

    private static string NounOf(RecordShape shape, string prompt) =>
        shape switch
        {
            { ClrName: { } clr } => Names.Pascal(clr.Split('<')[0].Split('.', ':').Last()),
            { Name: { } name } when name.StartsWith(prompt, StringComparison.Ordinal) => name.Substring(prompt.Length),
            _ => shape.Name ?? "",
        };

    private void WriteClass(CodeWriter code, View view)
    {
        var parent = view.Parent is null ? CodeStyle.Services + "PartialObject" : FullName(view.Parent);
        code.Gap();
        code.Doc("summary", $"A <c>{NounOf(view.Shape, "")}</c> so far. What has not arrived is null.");
        code.Block($"public {(view.Variants.Count > 0 ? "" : "sealed ")}class {view.Name} : {parent}", () =>
        {
            code.Line($"internal {view.Name}({Value} value) : base(value) {{ }}");
            var inherited = view.Parent?.Shape.Fields.Select(Declaration) ?? [];
            foreach (var declaration in view.Shape.Fields.Select(Declaration).Except(inherited))
                code.Line(declaration);
        });
    }

    private string Declaration(Field member)
    {
        var type = member.Type with { IsNullable = true };
        return $"public {TypeOf(type)} {member.Property} => {Read($"base[{Literals.Quote(member.Name)}]", type)};";
    }

    private string FullName(View view) => $"{_owner}.{view.Name}";

    private string TypeOf(PromptType type)
    {
        var mark = type.IsNullable ? _style.Maybe : "";
        return type switch
        {
            RecordType record => FullName(_declared[record.Shape]) + mark,
            ListType list => $"{Collections}IReadOnlyList<{TypeOf(list.Item)}>{mark}",
            MapType map => $"{Collections}IReadOnlyDictionary<string, {TypeOf(map.Value)}>{mark}",
            _ => _style.TypeOf(type),
        };
    }

    private string Read(string value, PromptType type, int depth = 0)
    {
        string Each(string method, PromptType item) =>
            $"{Values}.{method}({value}, item{depth} => {Read("item" + depth, item, depth + 1)})";
        return type switch
        {
            RecordType { Shape: var shape } =>
                $"{_converters.Method("View", shape, (code, method) => WriteFactory(code, method, _declared[shape]))}({value})",
            ListType list => Each("List", list.Item),
            MapType map => Each("Map", map.Value),
            _ => _converters.Read(value + "?.Value", type),
        };
    }

    private void WriteFactory(CodeWriter code, string method, View view) =>
        code.Block($"internal static {FullName(view)} {method}({Value} value)", () =>
        {
            code.Line("if (value == null) return null;");
            for (var i = 0; i < view.Variants.Count; i++)
                code.Line($"if ({Values}.Variant(value) == {i}) return new {FullName(view.Variants[i])}(value);");
            code.Line($"return new {FullName(view)}(value);");
        });

    /// <summary>The class for a record. That of a derived type has its base's as <paramref name="parent"/>.</summary>
    private sealed class View(RecordShape shape, string name, View? parent)
    {
        public RecordShape Shape => shape;

        public string Name => name;

        public View? Parent => parent;

        public List<View> Variants { get; } = [];
    }
}
