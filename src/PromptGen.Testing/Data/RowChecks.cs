using System.Text.Json;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Testing;
using PromptGen.Schemas;
using PromptGen.Testing.Checking;

namespace PromptGen.Testing.Data;

/// <summary>Fills the checks of a case from one row, and refuses a value that no reply could have.</summary>
internal sealed class RowChecks(RowCells cells, DataRow row)
{
    private static readonly Schema AnyNumber = Schema.Parse(JsonElement.Parse("""{"type":"number"}"""));
    private static readonly Schema AnyText = Schema.Parse(JsonElement.Parse("""{"type":"string"}"""));
    private static readonly Schema AnyList = Schema.Parse(JsonElement.Parse("""{"type":"array","items":{}}"""));

    /// <param name="written">The case with its placeholders.</param>
    /// <param name="output">The reply's type in this row's call, or null for free text.</param>
    /// <exception cref="DataException">A cell does not fit its check.</exception>
    public TestCase Fill(TestCase written, Schema? output)
    {
        DataEntry Filled(DataEntry entry) => entry with { Value = cells.Fill(entry.Value, schema: null, row) };
        Schema? TypeOf(Expectation one) =>
            output is null ? AnyText : new Subject("$", default, output).At(one, out _)?.Schema;

        return written with
        {
            Sends = Fill(written.Sends, AnyText),
            Reply = written.Reply is { } reply ? CannedReply(reply, output) : null,
            Expect = [.. written.Expect.Select(one => one with { Checks = Fill(one.Checks, TypeOf(one)) })],
            Tools = new DataMap(written.Tools.Select(Filled)),
            Calls = written.Calls is { } calls ? calls with { Each = [.. calls.Each.Select(Filled)] } : null,
        };
    }

    private DataNode CannedReply(DataNode reply, Schema? output) =>
        cells.Fill(reply, reply is DataScalar ? AnyText : output, row);

    private List<Check> Fill(IEnumerable<Check> checks, Schema? type) =>
        [
            .. checks.SelectMany(check =>
                check.Kind == CheckKind.Matches
                    ? [check]
                    : ValuesOf(check, type).Select(value => check with { Value = Checked(check, value, type) })
            ),
        ];

    private IEnumerable<DataNode> ValuesOf(Check check, Schema? type)
    {
        var isList = check.Value is DataList;
        if (check.Kind == CheckKind.OneOf && isList)
            return [new DataList(check.Value.Items.Select(option => cells.Fill(option, type, row)))];

        var value = cells.Fill(check.Value, NeededBy(check.Kind, type), row);
        if (check.Kind is not (CheckKind.Contains or CheckKind.NotContains))
            return [value];

        var several = value.Text is ['[', .., ']'] ? ListIn(value.Text) ?? value : value;
        return several.Items.Count > 0 ? several.Items : [several];
    }

    private static DataList? ListIn(string cell)
    {
        try
        {
            return JsonReader.Read(cell, "cell") as DataList;
        }
        catch (ProblemException)
        {
            return null;
        }
    }

    private static Schema? NeededBy(CheckKind kind, Schema? type) =>
        kind switch
        {
            CheckKind.Equals => type,
            CheckKind.OneOf => AnyList,
            CheckKind.Min or CheckKind.Max or CheckKind.MaxTokens => AnyNumber,
            CheckKind.Judge => AnyText,
            _ => null,
        };

    private DataNode Checked(Check check, DataNode value, Schema? type)
    {
        if (!Placeholders.In(check.Value).Any())
            return value;
        if (CheckReader.Wanted(check.Kind, value) is { } wanted)
            throw Fault(
                check,
                $"'{CheckReader.KeyOf(check.Kind)}' takes {wanted}, and has {(value.IsNull ? "an empty cell" : value.Describe())}"
            );

        return (check.Kind, type?.Target) switch
        {
            (CheckKind.Equals, not null) => Possible(check, value, type!),
            (CheckKind.OneOf, not null) => new DataList(value.Items.Select(option => Possible(check, option, type!))),
            (
                CheckKind.Contains
                    or CheckKind.NotContains,
                { Kind: SchemaKind.Array, Item.Target: { Choices: [_, ..] } or { OneOf: not null } } list
            ) => Possible(check, value, list.Item),
            _ => value,
        };
    }

    /// <summary>A value that the reply could have, with a label in the spelling that the reply would have.</summary>
    private DataNode Possible(Check check, DataNode value, Schema type)
    {
        var typed = CaseInputs.AsTyped(value, type);
        var reader = new SchemaReader(type, SchemaUse.Reply);
        var read = reader.Read(JsonElement.Parse(typed.ToString()));
        if (reader.Problems is [var (_, problem), ..])
            throw Fault(
                check,
                $"no reply can have {(value.IsNull ? "an empty value" : value.ToString())} there: {problem}"
            );
        return read is string label ? (DataNode)label : value;
    }

    private DataException Fault(Check check, string cause) => cells.Fault(row, cells.ColumnsIn(check.Value), cause);
}
