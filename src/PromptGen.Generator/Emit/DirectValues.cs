using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Names a draft's locals, and writes its expressions as text, as template values and as lists.</summary>
internal sealed class DirectValues(CodeStyle style, Converters converters, DirectLines lines, DirectPlan plan)
{
    private readonly HashSet<string> _locals = ["writer", "item0", "item1", "item2", "key0", "key1", "s_text"];
    private readonly List<int> _loopsAroundRoot = [];
    private readonly HashSet<ValuePath> _converted = [];
    private readonly Dictionary<ValuePath, string> _keptIn = [];

    /// <summary>How many loops are around the code that is being written.</summary>
    public int Loops { get; set; }

    public CodeStyle Style => style;

    public string Local(string name) => Names.Escape(Names.Unique(Names.Camel(name), _locals));

    /// <summary>Starts the path of a variable's new value, and declares the locals that keep its conversions.</summary>
    public ValuePath NewRoot(string name, CodeWriter code)
    {
        var root = new ValuePath(_loopsAroundRoot.Count);
        _loopsAroundRoot.Add(Loops);
        foreach (var path in plan.KeptOf(root.Root))
        {
            _keptIn[path] = Local($"{name}{path.Members} value");
            code.Line($"object {_keptIn[path]} = null;");
        }

        return root;
    }

    /// <summary>Whether it is a double as a template value too, and never a whole number.</summary>
    public bool IsReal(Code value) =>
        value.Type is ScalarType { Scalar.Id: "Double" } type && (type.IsFloat || !converters.TellsWholeNumbers);

    public string AsValue(Code value) =>
        value switch
        {
            { IsTemplateValue: true } => value.Text,
            { Bounds.FitsInt: false } => $"{DirectLines.Class}.Whole({value.Text})",
            { Type: ListType or MapType or RecordType or AnyType, Path: { } path } => ConvertedOnce(value, path),
            _ => converters.ToValue(value.Text, value.Type),
        };

    /// <summary>A value that is text or null, as a string.</summary>
    public string AsText(Code value) =>
        value.Type switch
        {
            ScalarType { Scalar.Id: "String" } => value.Text,
            NullType => "(string)null",
            EnumType choice => converters.TextOf(value.Text, choice),
            _ => $"(string){AsValue(value)}",
        };

    /// <summary>A string expression, possibly null, that prints the value.</summary>
    public string Printed(Code value) =>
        value.Type switch
        {
            { IsText: true } or NullType => AsText(value),
            { IsBool: true, IsNullable: false } => $"({value.Text} ? \"true\" : \"false\")",
            AnyType => lines.Call("Print", AsValue(value)),
            _ => $"{CodeStyle.Text}.Print({AsValue(value)})",
        };

    public string Truth(Code value) =>
        value.Type switch
        {
            NullType => "false",
            { IsBool: true } => value.MayBeNull ? $"{value.Text} == true" : value.Text,
            { IsText: true } => $"!string.IsNullOrEmpty({AsText(value)})",
            { IsNumber: true } => value.MayBeNull ? $"({value.Text} ?? 0) != 0" : $"{value.Text} != 0",
            AnyType => $"{DirectLines.Class}.IsTrue({AsValue(value)})",
            _ => Items(value) is { } items ? $"{items}.Count > 0" : IsNull(value, "!="),
        };

    /// <summary>Compares a value with null, by <c>==</c> or <c>!=</c>.</summary>
    public string IsNull(Code value, string symbol) =>
        value switch
        {
            { IsOpen: true } => $"{AsValue(value)} {symbol} null",
            { MayBeNull: false, CanFail: false } => symbol == "==" ? "false" : "true",
            { MayBeNull: true } when CodeStyle.IsStruct(value.Type) => $"{value.Text} {symbol} null",
            _ => $"(object){value.Text} {symbol} null",
        };

    /// <summary>A typed collection as a list that is never null. Null for anything else.</summary>
    public string? Items(Code value) =>
        value.Type switch
        {
            ListType list => $"{CodeStyle.Values}.Items<{style.TypeOf(list.Item)}>({value.Text})",
            MapType map =>
                $"{CodeStyle.Values}.Items<global::System.Collections.Generic.KeyValuePair<{style.TypeOf(map.Key)}, {style.TypeOf(map.Value)}>>({value.Text})",
            MessagesType => $"{CodeStyle.Values}.Items({value.Text})",
            _ => null,
        };

    // Converting takes as long as the value is large, and a sequence of type any may allow only one reading.
    private string ConvertedOnce(Code value, ValuePath path)
    {
        var isFirst = _converted.Add(path);
        if (!isFirst || Loops > _loopsAroundRoot[path.Root])
            plan.Keep(path);

        var converted = converters.ToValue(value.Text, value.Type);
        return _keptIn.TryGetValue(path, out var kept) ? $"({kept} ?? ({kept} = {converted}))" : converted;
    }
}
