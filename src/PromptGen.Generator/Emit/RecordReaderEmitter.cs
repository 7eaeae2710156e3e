using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes the body of the method that builds a record from a reply that has passed its schema.</summary>
internal sealed class RecordReaderEmitter(CodeWriter code, RecordType record, Converters converters)
{
    private readonly RecordShape _shape = record.Shape;
    private readonly IReadOnlyList<Field> _passed = record.Shape.Constructor ?? record.Shape.InParameterOrder;

    public void Write()
    {
        code.Line("if (value == null) return null;");
        for (var i = 0; i < _shape.Variants.Count; i++)
            code.Line(
                $"if ({CodeStyle.Values}.Variant(value) == {i}) return {converters.Read("value", new RecordType(_shape.Variants[i].Shape))};"
            );

        if (_shape.IsAbstract)
            code.Line("return null;");
        else if (_shape.HasCallback || _shape.Fields.Exists(IsSetLater))
            WriteWithSetters();
        else
            WriteConstructorCall();
    }

    private bool IsSetLater(Field member) => !_passed.Contains(member) || member.Clr.Setter == Setter.Required;

    private int IndexOf(Field member) => _shape.Fields.IndexOf(member);

    private string IsGiven(Field member) => $"{CodeStyle.Values}.IsGiven(value, {IndexOf(member)})";

    private string Read(Field member) =>
        converters.Read($"{CodeStyle.Values}.Field(value, {IndexOf(member)})", member.Type);

    private string Argument(Field member) =>
        member.Clr.DefaultCode is { } fallback ? $"{IsGiven(member)} ? {Read(member)} : {fallback}" : Read(member);

    private void WriteConstructorCall()
    {
        code.Line($"return new {code.Style.Bare(record)}({(_passed.Count > 0 ? "" : ");")}");
        code.List([.. _passed.Select(Argument)], ");");
    }

    private void WriteWithSetters()
    {
        string Local(Field member) => "field" + IndexOf(member);
        var later = _shape.Fields.FindAll(IsSetLater);
        var certain = later.FindAll(member => member.IsRequired || member.Clr.Setter == Setter.Required);
        var uncertain = later.Except(certain).ToLookup(member => member.Clr.Setter);
        foreach (var member in _passed.Union(certain))
            code.Line($"var {Local(member)} = {Argument(member)};");

        string Creation(IEnumerable<string> more)
        {
            var members = certain.Select(member => $"{member.Property} = {Local(member)}").Concat(more).ToList();
            return $"new {code.Style.Bare(record)}({string.Join(", ", _passed.Select(Local))})"
                + (members.Count > 0 ? $" {{ {string.Join(", ", members)} }}" : "");
        }

        // An init-only member cannot be skipped by a condition, so one that is absent is copied from an object that never had it set.
        if (uncertain[Setter.Init].Any())
            code.Line(
                $"var unset = {string.Join(" && ", uncertain[Setter.Init].Select(IsGiven))} ? default({code.Style.Bare(record)}) : {Creation([])};"
            );

        code.Line(
            $"var result = {Creation(uncertain[Setter.Init].Select(member => $"{member.Property} = {IsGiven(member)} ? {Read(member)} : unset.{member.Property}"))};"
        );
        foreach (var member in uncertain[Setter.Set])
            code.Line($"if ({IsGiven(member)}) result.{member.Property} = {Read(member)};");
        if (_shape.HasCallback)
            code.Line($"(({JsonMembersEmitter.Interface})result).OnDeserialized();");
        code.Line("return result;");
    }
}
