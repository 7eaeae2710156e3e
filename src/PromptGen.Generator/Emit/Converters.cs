using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes the code that carries values between C# types and the runtime, in place of reflection. Each method is written when first asked for.</summary>
/// <param name="style">How to spell types.</param>
/// <param name="folders">The namespace below the root one.</param>
/// <param name="name">The class that holds the methods. Its underscore keeps it clear of every name made from a file's.</param>
internal sealed class Converters(CodeStyle style, IReadOnlyList<string> folders, string name)
{
    private readonly Dictionary<object, string> _methods = [];
    private readonly HashSet<string> _taken = [];
    private readonly Queue<Action<CodeWriter>> _pending = [];

    /// <summary>Whether a <c>number</c> that is whole becomes a whole number.</summary>
    public bool TellsWholeNumbers { get; init; }

    /// <summary>A typed expression as a template value.</summary>
    public string ToValue(string value, PromptType type, int depth = 0) =>
        type switch
        {
            ScalarType { Scalar.Id: "Double", IsFloat: false } when TellsWholeNumbers =>
                $"{CodeStyle.Values}.Number({value})",
            ScalarType { Scalar.IsNative: true } or MessagesType or MediaType or ErrorType or NullType => value,
            ScalarType scalar => $"{CodeStyle.Values}.{(scalar.Scalar == Scalar.Day ? "Day" : "Scalar")}({value})",
            EnumType choice => TextOf(value, choice),
            RecordType { Shape.Variants.Count: > 0 } record =>
                $"{Method("FromAny", record.Shape, (code, method) => WriteFromVariants(code, method, record))}({value})",
            RecordType record => FieldsOf(value, record),
            ListType list =>
                $"{CodeStyle.Values}.List<{style.TypeOf(list.Item)}>({value}, item{depth} => {ToValue("item" + depth, list.Item, depth + 1)})",
            MapType map => $"{CodeStyle.Values}.Map<{style.TypeOf(map.Key)}, {style.TypeOf(map.Value)}>({value}, "
                + $"key{depth} => {ToValue("key" + depth, map.Key, depth + 1)}, item{depth} => {ToValue("item" + depth, map.Value, depth + 1)})",
            AnyType { ClrName: AnyType.JsonElement } => $"{CodeStyle.Values}.Json({value})",
            _ => $"{Method("FromAny", null, WriteFromAny)}({value})",
        };

    /// <summary>An enum as the file spells it, or null.</summary>
    public string TextOf(string value, EnumType type) =>
        $"{Method("Spell", type.Shape, (code, method) => WriteSpell(code, method, type))}({value})";

    /// <summary>The attribute through which the runtime can serialize a generated type without making code.</summary>
    public string JsonTypesOf(PromptType type) =>
        Method("JsonOf", type.OwnShape, (code, attribute) => WriteJsonTypes(code, attribute, type));

    /// <summary>A value that has passed its schema, as its C# type.</summary>
    public string Read(string value, PromptType type, int depth = 0)
    {
        string Built(ClrCollection? clr, string items) =>
            clr?.Build is null or "{0}"
                ? items
                : $"({value} == null ? default({style.TypeOf(type with { IsNullable = type.IsNullable && clr.IsStruct })}) : {clr.Build.Replace("{0}", items)})";
        var unwrap = CodeStyle.IsStruct(type) && !type.IsNullable ? ".Value" : "";
        return type switch
        {
            EnumType choice =>
                $"{Method("Read", choice.Shape, (code, method) => WriteRead(code, method, choice))}({value}){unwrap}",
            RecordType record =>
                $"{Method("Read", record.Shape, (code, method) => WriteRead(code, method, record))}({value}){unwrap}",
            ListType list => Built(
                list.Clr,
                $"{CodeStyle.Values}.ReadList<{style.TypeOf(list.Item)}>({value}, item{depth} => {Read("item" + depth, list.Item, depth + 1)})"
            ),
            MapType map => Built(
                map.Clr,
                $"{CodeStyle.Values}.ReadMap<{style.TypeOf(map.Value)}>({value}, item{depth} => {Read("item" + depth, map.Value, depth + 1)})"
            ),
            _ => $"({style.TypeOf(type)}){value}",
        };
    }

    /// <summary>The full name of a method, which <paramref name="write"/> writes once for each <paramref name="key"/>.</summary>
    public string Method(string verb, object? key, Action<CodeWriter, string> write)
    {
        if (!_methods.TryGetValue((verb, key), out var method))
        {
            var noun = key is Shape shape
                ? shape.Name ?? Names.Pascal(shape.ClrName!.Split('<')[0].Split('.', ':').Last())
                : "";
            _methods[(verb, key)] = method = Names.Unique(verb + noun, _taken);
            _pending.Enqueue(code => write(code, method));
        }

        return $"{style.Global(folders, name)}.{method}";
    }

    public void WriteClass(CodeWriter code)
    {
        if (_pending.Count == 0)
            return;

        code.Gap();
        code.Line(CodeWriter.GeneratedCode);
        code.Block($"internal static class {name}", () =>
        {
            while (_pending.Count > 0)
            {
                code.Gap();
                _pending.Dequeue()(code);
            }
        });
    }

    private void WriteFromAny(CodeWriter code, string method)
    {
        if (style.Features.IsModern)
            code.Line(
                "[global::System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessage(\"Trimming\", \"IL2026\", Justification = \"The prompt's constructor and method carry the warning.\")]"
            );
        code.Line($"internal static object {method}(object value) => {CodeStyle.Values}.Any(value);");
    }

    private void WriteFrom(CodeWriter code, string method, RecordType record)
    {
        var fields = record.Shape.Fields.FindAll(member => !member.IsHidden);
        code.Line(
            $"private static readonly string[] s_{method} = {{ {string.Join(", ", fields.Select(member => Literals.Quote(member.Name)))} }};"
        );
        var names = $"s_{method}";
        var otherNames = fields.ConvertAll(record.Shape.OtherNameOf);
        if (otherNames.Exists(other => other is not null))
        {
            var quoted = otherNames.Select(other => other is null ? "null" : Literals.Quote(other));
            code.Line($"private static readonly string[] s_other{method} = {{ {string.Join(", ", quoted)} }};");
            names += $", s_other{method}";
        }

        code.Gap();
        code.Line(
            $"internal static object {method}({style.NullableTypeOf(record)} value) => {CodeStyle.Values}.Record(value, {names}, (record, index) =>"
        );
        code.Line("{");
        code.Indented(() => code.Block("switch (index)", () =>
            {
                for (var i = 0; i < fields.Count; i++)
                    code.Line(
                        $"case {i}: return {ToValue($"record{(record.Shape.IsStruct ? ".Value" : "")}.{fields[i].Property}", fields[i].Type)};"
                    );
                code.Line("default: return null;");
            }));
        code.Line($"}}, omitNulls: {(record.Shape.KeepsNulls ? "false" : "true")});");
    }

    private string SpellFlags(EnumType type, string method) =>
        $"{CodeStyle.Values}.Flags<{style.Bare(type)}>(value, {method})";

    private void WriteSpell(CodeWriter code, string method, EnumType type) =>
        code.Block($"internal static string {method}({style.NullableTypeOf(type)} value)", () =>
            code.Block("switch (value)", () =>
            {
                foreach (var value in type.Shape.Values)
                    code.Line($"case {style.Bare(type)}.{value.CSharpName}: return {Literals.Quote(value.Text)};");
                code.Line(
                    type.Shape.IsFlags
                        ? $"default: return {SpellFlags(type, method)};"
                        : "default: return value?.ToString();"
                );
            })
        );

    private void WriteRead(CodeWriter code, string method, EnumType type) =>
        code.Block($"internal static {style.NullableTypeOf(type)} {method}(object value)", () =>
        {
            code.Block("switch ((string)value)", () =>
            {
                foreach (var value in type.Shape.Values.GroupBy(one => one.Text, (_, same) => same.First()))
                    code.Line($"case {Literals.Quote(value.Text)}: return {style.Bare(type)}.{value.CSharpName};");
                code.Line($"{(type.Shape.IsFlags ? "case null" : "default")}: return null;");
            });
            if (!type.Shape.IsFlags)
                return;

            code.Line($"var flags = default({style.Bare(type)});");
            code.Line($"foreach (var flag in ((string)value).Split(',')) flags |= {method}(flag).Value;");
            code.Line("return flags;");
        });

    private void WriteRead(CodeWriter code, string method, RecordType record) =>
        code.Block(
            $"internal static {style.NullableTypeOf(record)} {method}(object value)",
            new RecordReaderEmitter(code, record, this).Write
        );

    private void WriteFromVariants(CodeWriter code, string method, RecordType record) =>
        code.Block($"internal static object {method}({style.NullableTypeOf(record)} value)", () =>
        {
            foreach (var (variant, index) in record.Shape.Variants.Select((variant, index) => (variant, index)))
            {
                var type = new RecordType(variant.Shape);
                var fields = ToValue($"variant{index}", type);
                var tag =
                    variant.Tag?.Kind == ScalarKind.String ? Literals.Quote(variant.Tag.Text!) : variant.Tag?.Text;
                var printed = tag is null
                    ? fields
                    : $"{CodeStyle.Values}.Tagged({Literals.Quote(record.Shape.Discriminator)}, {tag}, {fields})";
                code.Line($"if (value is {style.Bare(type)} variant{index}) return {printed};");
            }

            code.Line($"return {FieldsOf("value", record)};");
        });

    private string FieldsOf(string value, RecordType record) =>
        $"{Method("From", record.Shape, (code, method) => WriteFrom(code, method, record))}({value})";

    private void WriteJsonTypes(CodeWriter code, string attribute, PromptType type)
    {
        var registrations = type is RecordType record
            ? record
                .Shape.Fields.SelectMany(member => Registrations(member.Type))
                .Prepend($"Record<{style.Bare(type)}>")
            : [$"Enum<{style.Bare(type)}>"];
        code.Block($"internal sealed class {attribute} : {CodeStyle.Services}JsonTypesAttribute", () =>
        {
            code.Line($"public override void Register({CodeStyle.Services}JsonTypes types) => types");
            var all = registrations.Distinct().ToList();
            code.Indented(() => all.ForEach(one => code.Line($".{one}(){(one == all[all.Count - 1] ? ";" : "")}")));
        });
    }

    /// <summary>The generic instances that a property's type needs, which Native AOT cannot make at run time.</summary>
    private IEnumerable<string> Registrations(PromptType type) =>
        type switch
        {
            ListType { Clr: null } list => Registrations(list.Item).Append($"List<{style.TypeOf(list.Item)}>"),
            MapType { Clr: null } map => Registrations(map.Value).Append($"Map<{style.TypeOf(map.Value)}>"),
            _ => [$"{(type.IsNullable && CodeStyle.IsStruct(type) ? "Nullable" : "Value")}<{style.Bare(type)}>"],
        };
}
