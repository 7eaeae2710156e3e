using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using PromptGen.Requests;

namespace PromptGen.AspNetCore.Serving;

/// <summary>Writes JSON on one line, whatever the app's serializer options are: the spelling is the prompt file's.</summary>
internal static class JsonResponse
{
    // The encoder of ASP.NET Core's own JSON results, which leaves other alphabets readable.
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static async Task SendAsync(HttpContext context, string contentType, Action<Utf8JsonWriter> write)
    {
        // With its length known, the body needs no closing chunk and leaves in one write.
        var body = new ArrayBufferWriter<byte>();
        Write(body, write);
        context.Response.ContentType = contentType;
        context.Response.ContentLength = body.WrittenCount;
        await context.Response.BodyWriter.WriteAsync(body.WrittenMemory, context.RequestAborted);
    }

    public static void Write(IBufferWriter<byte> output, Action<Utf8JsonWriter> write)
    {
        using var json = new Utf8JsonWriter(output, Options);
        write(json);
    }

    public static void WriteAnswer(Utf8JsonWriter json, Answer answer)
    {
        if (answer.Json is { } typed)
            typed.WriteTo(json);
        else
            WriteText(json, answer.Text);
    }

    public static void WriteText(Utf8JsonWriter json, string? text)
    {
        json.WriteStartObject();
        json.WriteString("text", text);
        json.WriteEndObject();
    }
}
