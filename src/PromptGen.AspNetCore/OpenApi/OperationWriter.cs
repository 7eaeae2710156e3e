using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.OpenApi;
using PromptGen.AspNetCore.Mapping;
using PromptGen.AspNetCore.Serving;
using PromptGen.Catalog;
using PromptGen.Schemas;
using PromptGen.Shared;

namespace PromptGen.AspNetCore.OpenApi;

/// <summary>Describes a prompt's endpoint from the schemas that check its requests and replies.</summary>
internal sealed class OperationWriter(PromptEndpoint endpoint)
{
    private const string Json = "application/json";

    private const string TextSchema = """
        {"type": "object", "properties": {"text": {"type": "string"}}, "required": ["text"]}
        """;

    private const string ProblemSchema = """
        {
          "type": "object",
          "properties": {
            "title": {"type": "string"},
            "status": {"type": "integer"},
            "detail": {"type": "string"},
            "errors": {"type": "object", "additionalProperties": {"type": "array", "items": {"type": "string"}}}
          },
          "required": ["status"]
        }
        """;

    public Task WriteAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken _)
    {
        var components = new SchemaComponents(context.Document!);
        var inputs = StandardSchema.Copy(EntrySchemas.OfInputs(endpoint.Entry, withRouteValues: false))!.AsObject();
        operation.Summary ??= endpoint.Entry.Info.Description;

        // The path has the values of enclosing groups as well.
        foreach (var value in RoutePatternFactory.Parse(context.Description.RelativePath ?? "").Parameters)
            AddParameter(operation, value.Name, components.Parse(TakePathValue(value.Name, inputs)));

        operation.RequestBody = new OpenApiRequestBody
        {
            Required = inputs["required"]!.AsArray().Count > 0,
            Content = ContentOf(Json, components.Add($"{endpoint.Id} input", inputs)),
        };
        WriteResponses(operation.Responses ??= [], components);
        return Task.CompletedTask;
    }

    private static void AddParameter(OpenApiOperation operation, string name, OpenApiSchema schema)
    {
        operation.Parameters ??= [];
        if (operation.Parameters.Any(known => known.In == ParameterLocation.Path && known.Name == name))
            return;

        operation.Parameters.Add(
            new OpenApiParameter
            {
                Name = name,
                In = ParameterLocation.Path,
                Required = true,
                Schema = schema,
            }
        );
    }

    private static Dictionary<string, OpenApiMediaType> ContentOf(string type, IOpenApiSchema schema) =>
        new() { [type] = new OpenApiMediaType { Schema = schema } };

    /// <summary>The schema of a value in the path. An input that it fills leaves the body's schema.</summary>
    private JsonNode TakePathValue(string name, JsonObject inputs)
    {
        var text = new JsonObject { ["type"] = "string" };
        if (!endpoint.PathValues.Contains(name))
            return text;

        if (endpoint.Entry.RouteValues.FirstOrDefault(value => value.Name == name) is { } folder)
        {
            // Where a default.md stands in, any text is served.
            text[folder.IsRequired ? "enum" : "examples"] = StandardSchema.Texts(folder.Values);
            return text;
        }

        var properties = inputs["properties"]!.AsObject();
        if (properties.Select(member => member.Key).ToList().Find(LooseName.MemberLike(name)) is not { } key)
            return text;

        var schema = properties[key]!;
        properties.Remove(key);
        inputs["required"]!.AsArray().RemoveAll(required => (string?)required == key);
        return schema;
    }

    private void WriteResponses(OpenApiResponses responses, SchemaComponents components)
    {
        var reply = StandardSchema.Copy(EntrySchemas.OfReply(endpoint.Entry, TextSchema))!.AsObject();
        var content = ContentOf(Json, components.Add($"{endpoint.Id} reply", reply));
        content[EventStream.MediaType] = new OpenApiMediaType
        {
            Schema = new OpenApiSchema
            {
                Type = JsonSchemaType.String,
                Description = "Events named 'text' or 'partial', then one 'result' with the reply or one 'error'.",
            },
        };
        responses["200"] = new OpenApiResponse { Description = "The model's reply.", Content = content };

        var problem = components.AddOnce("PromptProblem", ProblemSchema);
        void AddProblem(string status, string description) =>
            responses.TryAdd(
                status,
                new OpenApiResponse { Description = description, Content = ContentOf(Problem.MediaType, problem) }
            );

        AddProblem("400", "The inputs are not valid. 'errors' has the problems of each field.");
        if (endpoint.Entry.RouteValues.Count > 0)
            AddProblem("404", Problem.NotServed.Detail);
        AddProblem("413", "The body is over the limit.");
        AddProblem("415", Problem.NotJson.Detail);
        AddProblem("500", Problem.NotRendered.Detail);
        AddProblem("502", "The model gave no usable reply, or its service failed.");
    }
}
