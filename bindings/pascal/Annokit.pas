// annokit for Delphi and Free Pascal: documents are objects, and failures are exceptions.
// What is not wrapped here is one call away: AnnokitCheck(annokit_add_marks_file16(Document.Handle, Path)).
// SPDX-License-Identifier: MIT OR Apache-2.0
unit Annokit;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

interface

uses
  Classes, SysUtils, AnnokitApi;

type
  EAnnokit = class(Exception)
  public
    Status: Integer;
  end;

  TAnnokitMark = record
    Kind: Cardinal;
    Flags: Cardinal;
    Bounds: TAnnokitRectf;
    Text: WideString;
    Author: WideString;
  end;
  TAnnokitMarks = array of TAnnokitMark;

  TAnnokitProgressEvent = procedure(Done, Total: Integer; var Cancel: Boolean) of object;

  // An open file. Pages count from 1, and marks from 0.
  TAnnokitDocument = class
  private
    FHandle: PAnnokitObject;
    FWarnings: TStringList;
    FOnProgress: TAnnokitProgressEvent;
    function GetPage(Number: Integer): PAnnokitObject;
    function GetPageCount: Integer;
    function Options(Flags: Cardinal): TAnnokitConvertOptions;
    procedure NoteWarnings(Source: PAnnokitObject);
    procedure Finish(Status: Integer; var Report: PAnnokitObject);
  public
    constructor Open(const Path: WideString);
    // The stream must last as long as the document.
    constructor OpenStream(Stream: TStream);
    destructor Destroy; override;

    function Marks(Page: Integer): TAnnokitMarks;
    // The index of the topmost mark at a point in page pixels, or -1.
    function MarkAt(Page: Integer; X, Y: Double; Tolerance: Double = 0): Integer;
    procedure PageSize(Page: Integer; out Width, Height: Integer);

    procedure AddMark(Page: Integer; Kind: Cardinal; Left, Top, Right, Bottom: Double; const Text: WideString = '');
    procedure SetMarkText(Page, Index: Integer; const Text: WideString);
    procedure MoveMark(Page, Index: Integer; Across, Down: Double);
    procedure ReorderMark(Page, Index, NewIndex: Integer);
    // Deletes any mark but a redaction.
    procedure DeleteMark(Page, Index: Integer);
    // Deletes a redaction, which shows what it hid.
    procedure DeleteRedaction(Page, Index: Integer);

    // Flags are ANNOKIT_CONVERT_ constants.
    procedure Save(Flags: Cardinal = 0);
    procedure SaveAs(const Path: WideString; Flags: Cardinal = 0);
    // To the format that the path's extension names.
    procedure Convert(const Path: WideString; Flags: Cardinal = 0);
    procedure ConvertToStream(Stream: TStream; Format: Cardinal; Flags: Cardinal = 0);

    // On Windows: a page and its marks, on Canvas.Handle or Printer.Handle.
    procedure Draw(Page: Integer; DC: TAnnokitSize; Left, Top, Right, Bottom: Integer);
    // On any system: a page and its marks, over the whole of a 32-bit image whose top row is first.
    procedure DrawPixels(Page: Integer; Pixels: Pointer; Width, Height: Integer);

    property Handle: PAnnokitObject read FHandle;
    property PageCount: Integer read GetPageCount;
    // What the calls so far have found damaged or have lost. Clear it when you have shown it.
    property Warnings: TStringList read FWarnings;
    property OnProgress: TAnnokitProgressEvent read FOnProgress write FOnProgress;
  end;

// Raises EAnnokit unless a C function succeeded.
procedure AnnokitCheck(Status: Integer);
function AnnokitInt(Source: PAnnokitObject; Field: Cardinal; Index: Integer = 0): Int64;
function AnnokitText(Source: PAnnokitObject; Field: Cardinal; Index: Integer = 0): WideString;

implementation

procedure AnnokitCheck(Status: Integer);
var
  Error: EAnnokit;
begin
  if Status = ANNOKIT_OK then Exit;
  Error := EAnnokit.Create(string(WideString(annokit_last_error16)));
  Error.Status := Status;
  raise Error;
end;

function AnnokitInt(Source: PAnnokitObject; Field: Cardinal; Index: Integer): Int64;
begin
  AnnokitCheck(annokit_get_int(Source, Field, Index, @Result));
end;

function AnnokitText(Source: PAnnokitObject; Field: Cardinal; Index: Integer): WideString;
var
  Units: TAnnokitSize;
begin
  Result := '';
  AnnokitCheck(annokit_get_text16(Source, Field, Index, nil, 0, @Units));
  // The library writes a NUL after the text.
  SetLength(Result, Units + 1);
  AnnokitCheck(annokit_get_text16(Source, Field, Index, PWideChar(Result), Units + 1, nil));
  SetLength(Result, Units);
end;

// No exception may pass through the library, so in these three one becomes a failure of the call.

function ReadStream(Context: Pointer; Offset: UInt64; Buffer: Pointer; Size: Cardinal): Integer;
  {$IFDEF MSWINDOWS}stdcall{$ELSE}cdecl{$ENDIF};
begin
  try
    TStream(Context).Position := Offset;
    TStream(Context).ReadBuffer(Buffer^, Size);
    Result := 0;
  except
    Result := 1;
  end;
end;

function WriteStream(Context: Pointer; Data: Pointer; Size: Cardinal): Integer;
  {$IFDEF MSWINDOWS}stdcall{$ELSE}cdecl{$ENDIF};
begin
  try
    TStream(Context).WriteBuffer(Data^, Size);
    Result := 0;
  except
    Result := 1;
  end;
end;

function TellProgress(Context: Pointer; Done: Cardinal; Total: Cardinal): Integer;
  {$IFDEF MSWINDOWS}stdcall{$ELSE}cdecl{$ENDIF};
var
  Cancel: Boolean;
begin
  Cancel := False;
  try
    TAnnokitDocument(Context).FOnProgress(Done, Total, Cancel);
  except
    Cancel := True;
  end;
  Result := Ord(Cancel);
end;

constructor TAnnokitDocument.Open(const Path: WideString);
begin
  FWarnings := TStringList.Create;
  AnnokitCheck(annokit_open16(PWideChar(Path), nil, @FHandle));
  NoteWarnings(FHandle);
end;

constructor TAnnokitDocument.OpenStream(Stream: TStream);
begin
  FWarnings := TStringList.Create;
  AnnokitCheck(annokit_open_callback(ReadStream, Stream, Stream.Size, nil, @FHandle));
  NoteWarnings(FHandle);
end;

destructor TAnnokitDocument.Destroy;
begin
  annokit_free(FHandle);
  FWarnings.Free;
  inherited;
end;

function TAnnokitDocument.GetPage(Number: Integer): PAnnokitObject;
begin
  AnnokitCheck(annokit_get_page(FHandle, Number, @Result));
end;

function TAnnokitDocument.GetPageCount: Integer;
begin
  Result := AnnokitInt(FHandle, ANNOKIT_DOCUMENT_PAGE_COUNT);
end;

function TAnnokitDocument.Options(Flags: Cardinal): TAnnokitConvertOptions;
begin
  FillChar(Result, SizeOf(Result), 0);
  Result.Size := SizeOf(Result);
  Result.Flags := Flags;
  if Assigned(FOnProgress) then Result.Progress := TellProgress;
  Result.ProgressContext := Self;
end;

// Each finding is noted once, however often its page is drawn.
procedure TAnnokitDocument.NoteWarnings(Source: PAnnokitObject);
var
  Count: TAnnokitSize;
  Index: Integer;
  Warning: PAnnokitObject;
  Line: string;
begin
  AnnokitCheck(annokit_count(Source, ANNOKIT_WARNINGS, @Count));
  for Index := 0 to Integer(Count) - 1 do
  begin
    AnnokitCheck(annokit_get_object(Source, ANNOKIT_WARNINGS, Index, @Warning));
    try
      Line := string(AnnokitText(Warning, ANNOKIT_DIAGNOSTIC_DESCRIPTION));
    finally
      annokit_free(Warning);
    end;
    if FWarnings.IndexOf(Line) < 0 then FWarnings.Add(Line);
  end;
end;

// Report is a var parameter, since the call that gives Status is the one that sets it.
procedure TAnnokitDocument.Finish(Status: Integer; var Report: PAnnokitObject);
begin
  AnnokitCheck(Status);
  try
    NoteWarnings(Report);
  finally
    annokit_free(Report);
  end;
end;

function TAnnokitDocument.Marks(Page: Integer): TAnnokitMarks;
var
  Source: PAnnokitObject;
  Count: TAnnokitSize;
  Info: TAnnokitMarkInfo;
  Index: Integer;
begin
  Result := nil;
  Info.Size := SizeOf(Info);
  Source := GetPage(Page);
  try
    NoteWarnings(Source);
    AnnokitCheck(annokit_count(Source, ANNOKIT_PAGE_MARKS, @Count));
    SetLength(Result, Count);
    for Index := 0 to High(Result) do
    begin
      AnnokitCheck(annokit_get_mark_info(Source, Index, @Info));
      Result[Index].Kind := Info.Kind;
      Result[Index].Flags := Info.Flags;
      Result[Index].Bounds := Info.Bounds;
      Result[Index].Text := Info.Text16;
      Result[Index].Author := Info.Author16;
    end;
  finally
    annokit_free(Source);
  end;
end;

function TAnnokitDocument.MarkAt(Page: Integer; X, Y: Double; Tolerance: Double): Integer;
var
  Source: PAnnokitObject;
  Index: TAnnokitSize;
begin
  Source := GetPage(Page);
  if annokit_mark_at(Source, X, Y, Tolerance, @Index) = ANNOKIT_OK then Result := Index else Result := -1;
  annokit_free(Source);
end;

procedure TAnnokitDocument.PageSize(Page: Integer; out Width, Height: Integer);
var
  Source: PAnnokitObject;
begin
  Source := GetPage(Page);
  try
    Width := AnnokitInt(Source, ANNOKIT_PAGE_WIDTH);
    Height := AnnokitInt(Source, ANNOKIT_PAGE_HEIGHT);
  finally
    annokit_free(Source);
  end;
end;

procedure TAnnokitDocument.AddMark(Page: Integer; Kind: Cardinal; Left, Top, Right, Bottom: Double; const Text: WideString);
var
  Bounds: TAnnokitRectf;
  Mark: PAnnokitObject;
begin
  Bounds.Left := Left;
  Bounds.Top := Top;
  Bounds.Right := Right;
  Bounds.Bottom := Bottom;
  AnnokitCheck(annokit_mark_new(Kind, @Bounds, nil, @Mark));
  try
    AnnokitCheck(annokit_set_text16(Mark, ANNOKIT_MARK_TEXT, 0, PWideChar(Text)));
    AnnokitCheck(annokit_add_mark(FHandle, Page, Mark));
  finally
    annokit_free(Mark);
  end;
end;

procedure TAnnokitDocument.SetMarkText(Page, Index: Integer; const Text: WideString);
var
  Source, Mark, Report: PAnnokitObject;
begin
  Mark := nil;
  Source := GetPage(Page);
  try
    AnnokitCheck(annokit_get_object(Source, ANNOKIT_PAGE_MARKS, Index, @Mark));
    AnnokitCheck(annokit_set_text16(Mark, ANNOKIT_MARK_TEXT, 0, PWideChar(Text)));
    Finish(annokit_replace_mark(FHandle, Page, Index, Mark, @Report), Report);
  finally
    annokit_free(Mark);
    annokit_free(Source);
  end;
end;

procedure TAnnokitDocument.MoveMark(Page, Index: Integer; Across, Down: Double);
var
  Report: PAnnokitObject;
begin
  Finish(annokit_move_mark(FHandle, Page, Index, Across, Down, @Report), Report);
end;

procedure TAnnokitDocument.ReorderMark(Page, Index, NewIndex: Integer);
var
  Report: PAnnokitObject;
begin
  Finish(annokit_reorder_mark(FHandle, Page, Index, NewIndex, @Report), Report);
end;

procedure TAnnokitDocument.DeleteMark(Page, Index: Integer);
var
  Report: PAnnokitObject;
begin
  Finish(annokit_delete_mark(FHandle, Page, Index, @Report), Report);
end;

procedure TAnnokitDocument.DeleteRedaction(Page, Index: Integer);
var
  Report: PAnnokitObject;
begin
  Finish(annokit_delete_redaction(FHandle, Page, Index, @Report), Report);
end;

procedure TAnnokitDocument.Save(Flags: Cardinal);
var
  Settings: TAnnokitConvertOptions;
  Report: PAnnokitObject;
begin
  Settings := Options(Flags);
  Finish(annokit_save(FHandle, @Settings, @Report), Report);
end;

procedure TAnnokitDocument.SaveAs(const Path: WideString; Flags: Cardinal);
var
  Settings: TAnnokitConvertOptions;
  Report: PAnnokitObject;
begin
  Settings := Options(Flags);
  Finish(annokit_save_as16(FHandle, PWideChar(Path), @Settings, @Report), Report);
end;

procedure TAnnokitDocument.Convert(const Path: WideString; Flags: Cardinal);
var
  Settings: TAnnokitConvertOptions;
  Report: PAnnokitObject;
begin
  Settings := Options(Flags);
  Finish(annokit_convert_file16(FHandle, PWideChar(Path), ANNOKIT_OUTPUT_BY_EXTENSION, @Settings, @Report), Report);
end;

procedure TAnnokitDocument.ConvertToStream(Stream: TStream; Format: Cardinal; Flags: Cardinal);
var
  Settings: TAnnokitConvertOptions;
  Report: PAnnokitObject;
begin
  Settings := Options(Flags);
  Finish(annokit_convert_callback(FHandle, Format, @Settings, WriteStream, Stream, @Report), Report);
end;

procedure TAnnokitDocument.Draw(Page: Integer; DC: TAnnokitSize; Left, Top, Right, Bottom: Integer);
var
  Place: TAnnokitRect;
  Report: PAnnokitObject;
begin
  Place.Left := Left;
  Place.Top := Top;
  Place.Right := Right;
  Place.Bottom := Bottom;
  Finish(annokit_draw_page_dc(FHandle, Page, Pointer(DC), @Place, nil, @Report), Report);
end;

procedure TAnnokitDocument.DrawPixels(Page: Integer; Pixels: Pointer; Width, Height: Integer);
var
  Surface: TAnnokitSurface;
  PageWidth, PageHeight: Integer;
  Report: PAnnokitObject;
begin
  PageSize(Page, PageWidth, PageHeight);
  FillChar(Surface, SizeOf(Surface), 0);
  Surface.Size := SizeOf(Surface);
  Surface.Layout := ANNOKIT_LAYOUT_BGRX;
  Surface.Width := Width;
  Surface.Height := Height;
  Surface.Stride := Width * 4;
  Surface.ScaleX := Width / PageWidth;
  Surface.ScaleY := Height / PageHeight;
  Surface.Pixels := Pixels;
  Surface.PixelsSize := TAnnokitSize(Surface.Stride) * Surface.Height;
  Finish(annokit_draw_page_surface(FHandle, Page, @Surface, nil, @Report), Report);
end;

end.
