using PromptGen.Compiler.Data;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Testing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Tool.Describing;

namespace PromptGen.Tool.Preview;

/// <summary>Turns a test case's inputs into the texts of the form's fields.</summary>
internal static class CaseValues
{
    /// <summary>A text for every field. What the case leaves out has its default or is empty, whatever <c>sample:</c> says.</summary>
    public static Dictionary<string, string> Of(TestCase written, Callable prompt)
    {
        var spread = prompt.Route is null ? CaseInputChecker.SpreadOf(prompt.Files[0]) : null;
        var named = prompt.Inputs.Where(input => input != spread).ToList();
        var given = written.Input.ToLookup(entry => TestedPrompt.Named(entry.Key, named, TestedPrompt.KeyOf));
        var texts = new Dictionary<string, string>();
        foreach (var input in prompt.Inputs)
        {
            var value =
                input == spread
                    ? new DataMap(given[null])
                    : given[input].Select(entry => entry.Value).FirstOrDefault(one => !one.IsNull) ?? input.Default;
            texts[input.Name] = PromptViews.TextOf(value is null ? null : AsTyped(value, input.Type), input.Type);
        }

        foreach (var parameter in prompt.RouteParameters)
        {
            var text = TestedPrompt.Named(parameter.Name, written.Input, entry => entry.Key)?.Value.Text;
            bool IsGiven(string name) => name.Equals(text, StringComparison.OrdinalIgnoreCase);
            texts[parameter.Name] = parameter.Values.Find(folder => IsGiven(folder) || IsGiven(Names.Pascal(folder)))
                ?? RouteParameter.Default;
        }

        return texts;
    }

    // The controls know only the type's own spellings, and a case may use any.
    private static DataNode AsTyped(DataNode value, PromptType type) =>
        (type, value) switch
        {
            (EnumType choice, { Text: { } text }) => (DataNode)ChoiceOf(choice.Shape, text),
            ({ IsText: true }, { Text: { } text }) => (DataNode)text,
            ({ IsBool: true }, DataScalar { Kind: ScalarKind.Bool }) => (DataNode)value.IsTrue,
            (ListType list, DataList) => new DataList(value.Items.Select(item => AsTyped(item, list.Item))),
            (MapType map, DataMap) => new DataMap(
                value.Entries.Select(entry => entry with { Value = AsTyped(entry.Value, map.Value) })
            ),
            (RecordType record, DataMap) => new DataMap(value.Entries.Select(entry => AsMember(entry, record.Shape))),
            _ => value,
        };

    private static string ChoiceOf(EnumShape shape, string text) =>
        shape
            .Values.Select(value => value.Text)
            .OrderBy(known => known != text)
            .FirstOrDefault(known => LooseName.Same(known, text))
        ?? text;

    private static DataEntry AsMember(DataEntry entry, RecordShape shape) =>
        TestedPrompt.Named(entry.Key, ReplyPart.FieldsOf(shape), member => member.Name) is { } found
            ? entry with
            {
                Key = found.Name,
                Value = AsTyped(entry.Value, found.Type),
            }
            : entry;
}
