using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Diagnostics;

/// <summary>The messages for the tool calls and results that a conversation spells out.</summary>
internal static class ToolCallProblems
{
    public static Problem NotAskedFor(Span at) =>
        new(
            Rule.RoleLookalike,
            at,
            $"'{at.Text}' is sent as text. To make it a tool call, add 'input: {{ tool_calls: true }}' to the front matter. If it is meant as text, add 'ignore: [{Rule.RoleLookalike.Id}]'."
        );

    public static Problem Malformed(Span at) =>
        Wrong(
            at,
            "Write exactly 'call[name=NAME, id=ID]:' or 'result[id=ID]:' on a line of its own, with no value in it and only ASCII letters, digits, '_' and '-' in the name and the id. If it is meant as text, put a backslash before it."
        );

    public static Problem OutsideConversation(Span at) =>
        Wrong(at, "Only a conversation can hold tool calls. Start the template with 'system:' or 'user:'.");

    public static Problem RepeatedId(Span at, string id) =>
        Wrong(at, $"An earlier call has the id '{id}' too. Give each call an id of its own.");

    public static Problem Unanswered(Span at, string id) =>
        Wrong(
            at,
            $"This call has no result, which services refuse. Add 'result[id={id}]:' in the same block, before the next message."
        );

    public static Problem Unasked(Span at, string id) =>
        Wrong(
            at,
            $"No call with the id '{id}' is waiting for a result here. Put one result after each call, in the same block and before the next message."
        );

    public static Problem NotText(Span at) =>
        Wrong(at, "A tool's result holds only text. Start a message with 'user:' before this.");

    public static Problem NoRole(Span at) =>
        Wrong(at, "This follows a tool's result and belongs to no message. Put 'user:' or 'assistant:' before it.");

    public static Problem NotAValue(Span at) =>
        Wrong(
            at,
            "A call's arguments hold only JSON and values, so that the build can check them. Work this out before the call, and print it as one value."
        );

    public static Problem NotJson(Span at) =>
        Wrong(
            at,
            "The call's arguments are not valid JSON from here. Write one object, with no comment or trailing comma; a value stands within a string, or in place of one."
        );

    public static Problem NotAnObject(Span at) =>
        Wrong(at, "A call's arguments must be a JSON object, such as {\"city\": \"Oslo\"}, or nothing.");

    public static Problem ValueInName(Span at) =>
        Wrong(at, "A value cannot be part of an argument's name, since it could replace another. Write the name out.");

    public static Problem RepeatedName(Span at) =>
        Wrong(at, "An object in this call's arguments has the same name twice. Remove one.");

    private static Problem Wrong(Span at, string message) => new(Rule.BadToolCall, at, message);
}
