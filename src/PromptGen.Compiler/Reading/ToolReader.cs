using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Reading;

/// <summary>Reads one entry of <c>tools</c>: a name, or a declaration in PromptGen's, OpenAI's or Prompty's form.</summary>
internal static class ToolReader
{
    public static DataMap Read(DataNode tool)
    {
        if (tool.Text is { Length: > 0 })
            return ToolDescriptor.Write(NameOf(tool));

        var declaration = tool["function"] ?? tool;
        if (declaration["name"]?.Text is not { Length: > 0 } declared)
            throw new ProblemException(
                Problems.FrontMatter(
                    tool.Span,
                    "A tool must be a name, or a mapping with 'name', 'description' and 'parameters'."
                )
            );

        // An MCP server or an OpenAPI service is reached by a connection, which is the caller's to make.
        if (tool["kind"]?.Text is not (null or "function"))
            return ToolDescriptor.Write(declared);

        var parameters = declaration["parameters"]
            ?? declaration["input"]?["schema"]
            ?? declaration["inputSchema"]
            ?? declaration["input_schema"]
            ?? declaration["schema"];
        var listed = parameters as DataList ?? parameters?["properties"] as DataList;
        var schema = listed is not null
            ? PromptyProperties.ToObjectSchema(listed, requiredByDefault: false, except: tool["bindings"])
            : ToolParameters.ToJsonSchema(parameters ?? new DataMap());
        var strict = declaration["strict"] ?? tool["strict"];
        return ToolDescriptor.Write(
            NameOf(declaration["name"]!),
            declaration["description"]?.Text,
            schema,
            strict is DataScalar { Kind: ScalarKind.Bool } ? strict : null
        );
    }

    // A function's name keeps its place in the file, for the check that services accept it.
    private static DataScalar NameOf(DataNode name) => new(ScalarKind.String, name.Text!) { Span = name.Span };
}
