using System.Text.Json;
using ModelContextProtocol.Protocol;
using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Loading;
using PromptGen.Requests;
using PromptGen.Tool.Commands;
using PromptGen.Tool.Describing;
using PromptGen.Tool.Projects;
using PromptGen.Values;
using ListedTool = ModelContextProtocol.Protocol.Tool;

namespace PromptGen.Tool.Mcp;

/// <summary>The tools by which a model lists, describes and renders prompts. They change nothing, and call no model.</summary>
internal static class ServerTools
{
    public const string Render = "render_prompt";

    private const string IdSchema = """{"type":"string","description":"The prompt's id, as list_prompts gives it"}""";

    private static readonly JsonSerializerOptions Json = new(Terminal.JsonOptions) { WriteIndented = false };

    private static readonly Definition[] All =
    [
        new("list_prompts", "Lists the prompts, with their descriptions and C# signatures.", [], ListPrompts),
        new(
            "describe_prompt",
            "Gives a prompt's inputs, route values, settings, output schema and token count.",
            new() { ["id"] = IdSchema },
            DescribePrompt
        ),
        new(
            Render,
            "Fills a prompt, and gives what a model would get: messages in their true roles, settings, tools and output schema.",
            new()
            {
                ["id"] = IdSchema,
                ["inputs"] = """{"type":"object","description":"A member for each input and route value"}""",
            },
            RenderPrompt
        ),
    ];

    public static ListToolsResult List() => new() { Tools = [.. All.Select(Describe)] };

    public static CallToolResult Call(PromptLoader loader, CallToolRequestParams request)
    {
        var tool = Array.Find(All, one => one.Name == request.Name)
            ?? throw Refusal(
                $"There is no tool '{request.Name}'. There are {Problems.List(All.Select(one => one.Name))}."
            );
        try
        {
            var arguments = request.Arguments ?? new Dictionary<string, JsonElement>();
            if (arguments.Keys.FirstOrDefault(name => !tool.Parameters.ContainsKey(name)) is { } unknown)
                throw Refusal(
                    $"{tool.Name} has no argument '{unknown}'. It takes {(tool.Parameters.Count == 0 ? "none" : string.Join(" and ", tool.Parameters.Keys))}."
                );

            var result = JsonSerializer.SerializeToElement(tool.Run(new ToolCall(loader, arguments)), Json);
            return new CallToolResult
            {
                Content = [new TextContentBlock { Text = result.GetRawText() }],
                StructuredContent = result,
            };
        }
        catch (Exception fault) when (fault is PromptException or ToolException)
        {
            // As a result, and not as the protocol's error, so that the model reads it and can try again.
            return new CallToolResult { Content = [new TextContentBlock { Text = fault.Message }], IsError = true };
        }
    }

    private static ListedTool Describe(Definition tool) =>
        new()
        {
            Name = tool.Name,
            Description = tool.Description,
            InputSchema = JsonSerializer.SerializeToElement(
                new
                {
                    Type = "object",
                    Properties = tool.Parameters.ToDictionary(one => one.Key, one => JsonElement.Parse(one.Value)),
                    Required = tool.Parameters.Keys.Where(name => name == "id"),
                    AdditionalProperties = false,
                },
                Json
            ),
            Annotations = new ToolAnnotations { ReadOnlyHint = true, OpenWorldHint = false },
        };

    private static object ListPrompts(ToolCall call) =>
        new
        {
            Prompts = call
                .Loader.Folder.Ids.Select(id => Callable.Find(call.Loader, id))
                .Select(prompt => new
                {
                    prompt.Id,
                    prompt.Description,
                    prompt.Signature,
                    Errors = prompt
                        .Files.SelectMany(file => file.Problems)
                        .Where(problem => problem.Rule.IsError)
                        .Select(problem => problem.ToString()),
                }),
        };

    private static Summary DescribePrompt(ToolCall call)
    {
        var prompt = Callable.Find(call.Loader, call.Id);
        return prompt.Files.Any(file => file.HasErrors)
            ? throw new PromptLoadException(call.Id, prompt.Files.SelectMany(file => file.Problems))
            : Summary.Of(prompt);
    }

    private static object RenderPrompt(ToolCall call)
    {
        var (prompt, file) = FilledPrompt.FromJson(call.Loader, call.Id, call.Inputs);
        var messages = prompt.ToMessages().Select(RenderCommand.ToJson).ToList();
        return new
        {
            prompt.Info.Id,
            Messages = Summary.Json(JsonPrinter.Print(messages, 0)),
            Settings = prompt.Settings.InForce,
            Tools = Summary.Json(new DataList(file.Tools)),
            OutputSchema = prompt.Output?.Descriptor.Sent,
            Notes = Limitations.In(file),
        };
    }

    private static ToolException Refusal(string message) => new(ExitCode.Usage, message);

    /// <summary>A tool, with the JSON Schema of each of its parameters.</summary>
    private sealed record Definition(
        string Name,
        string Description,
        Dictionary<string, string> Parameters,
        Func<ToolCall, object> Run
    );

    private sealed record ToolCall(PromptLoader Loader, IDictionary<string, JsonElement> Arguments)
    {
        public string Id => Argument("id") as string ?? throw Refusal("The argument 'id' is required, and is a text.");

        public RecordValue Inputs =>
            (Argument("inputs") ?? RecordValue.Of([])) as RecordValue
            ?? throw Refusal("The argument 'inputs' must be a JSON object.");

        private object? Argument(string name) =>
            Arguments.TryGetValue(name, out var json) ? JsonValues.From(json) : null;
    }
}
